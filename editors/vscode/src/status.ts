import * as vscode from "vscode";
import type { Property, State } from "./protocol";
import { LANGUAGES, type Server } from "./server";
import type { Verdicts } from "./verdicts";

/** In the order in which they are shown. */
const ICONS: Record<State, string> = {
  checking: "sync~spin",
  violated: "error",
  unknown: "question",
  stale: "history",
  unchecked: "circle-outline",
  holds: "pass",
};

/** A status bar item that counts the verdicts while a specification or a model is being edited. */
export function showStatus(server: Server, verdicts: Verdicts): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "hcmtl";

  const show = (text: string, tooltip: string, command: string): void => {
    Object.assign(item, { text: `hcmtl: ${text}`, tooltip, command });
    item.show();
  };

  const update = (): void => {
    const document = vscode.window.activeTextEditor?.document;
    const properties = (document ? verdicts.around(document) : []).flatMap((uri) => verdicts.of(uri));
    if (!document || !LANGUAGES.includes(document.languageId)) {
      item.hide();
    } else if (server.status === "starting") {
      show("$(sync~spin) starting", "Click to see the log", "hcmtl.showLog");
    } else if (server.status === "stopped") {
      show("$(warning) no server", "Click to try again", "hcmtl.restartServer");
    } else if (properties.length === 0) {
      item.hide();
    } else if (properties.some(({ state }) => state === "checking")) {
      show(tally(properties), "Click to cancel the checks", "hcmtl.cancelAll");
    } else {
      show(
        tally(properties),
        "Click to check again",
        document.languageId === "hcmtl" ? "hcmtl.checkFile" : "hcmtl.checkAll",
      );
    }
  };

  update();
  return vscode.Disposable.from(
    item,
    server.onDidChangeStatus(update),
    verdicts.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
  );
}

function tally(properties: Property[]): string {
  const doubted = properties.filter(({ state, caveats }) => state === "holds" && caveats?.length).length;
  return Object.entries(ICONS)
    .flatMap(([state, icon]) => {
      const count = properties.filter((property) => property.state === state).length;
      const word = state === "holds" && count > 1 ? "hold" : state;
      return count > 0 ? [`$(${icon}) ${count} ${word}`] : [];
    })
    .concat(doubted > 0 ? [`$(warning) ${doubted} in doubt`] : [])
    .join("  ");
}
