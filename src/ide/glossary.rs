//! What the keywords mean, for hover and completion.

use crate::analysis::{Builtin, Function};
use crate::syntax::Language;

/// In a few sentences, with `backticks` around code.
pub fn meaning(language: Language, word: &str) -> Option<&'static str> {
    let own = match language {
        Language::Model => in_model(word),
        Language::Specification => in_specification(word),
    };
    own.or(match word {
        "const" => Some(
            "Names an exact number, such as `3`, `0.15` or `1/7`, or a table, such as `[1, 2, 5]`. It comes before its uses.",
        ),
        "if" | "then" | "else" => {
            Some("`if c then e else f` is `e` if `c` holds, and otherwise `f`, which reaches as far right as a value can.")
        }
        "set" => Some("Names a set: `{A, B}` or `1..N`. A new name between the braces becomes a symbol."),
        "where" => Some("Keeps only the values that meet this condition."),
        _ => None,
    })
}

pub fn of_builtin(builtin: Builtin) -> &'static str {
    let function = match builtin {
        Builtin::Bool => return "The values `false` and `true`. Such a variable stands as a condition by itself.",
        Builtin::Truth(_) => return "One of the two values of a `bool`.",
        Builtin::Function(function) => function,
    };
    match function {
        Function::Min => "The smaller of two numbers.",
        Function::Max => "The larger of two numbers.",
        Function::Abs => "A number without its sign.",
        Function::Div => "`a / b`, rounded down to a whole number: `div(-1, 4)` is -1.",
        Function::Pow => "`a` to the power `b`, which is a whole number, 0 or more.",
        Function::Bit => "Bit `i` of `v`, as 0 or 1. Bit 0 is the lowest. Both are whole numbers, 0 or more.",
        Function::BitAnd => "The bits that are set in both. Both are whole numbers, 0 or more.",
        Function::BitOr => "The bits that are set in either. Both are whole numbers, 0 or more.",
        Function::BitXor => "The bits that are set in just one. Both are whole numbers, 0 or more.",
        Function::Shl => "`v` shifted left by `n` bits, of which none is lost. Both are whole numbers, 0 or more.",
        Function::Shr => "`v` without its `n` lowest bits. Both are whole numbers, 0 or more.",
    }
}

fn in_model(word: &str) -> Option<&'static str> {
    Some(match word {
        "semantics" => "How executions are observed: continuously (`interval`, the default), or at events (`point`).",
        "interval" => "Executions are observed continuously. States carry the propositions.",
        "point" => "Executions are observed only at events. Edges carry the propositions, with `on`.",
        "clock" => "Declares clocks. They start at 0, and run at the same rate.",
        "prop" => "Declares propositions, whether or not anything carries them. A label needs no declaration.",
        "var" => {
            "Declares a variable of a network, with its range and its first value. A range or a set as an index makes \
             it an array."
        }
        "any" => "Every value of the range is a possible start. This is how a secret or an input is written.",
        "state" => "Declares a state. The labels in its braces are the propositions that are true in it.",
        "initial" => "An execution may start in this state.",
        "final" => "An execution may end in this state. If no state is `final`, all are.",
        "urgent" => "No time passes while a process is in this state.",
        "committed" => "No time passes in this state, and the next move involves a process in a `committed` state.",
        "invariant" => "Holds at every moment of a stay in the state, so it can force the state to be left.",
        "on" => "The propositions that are true at this edge's event.",
        "sync" => "This edge is taken together with one such edge of every process that has one anywhere.",
        "when" => "The guard. The edge can be taken only at a moment when it holds.",
        "do" => "Assignments, run from left to right. If one leaves its variable's range, the move is not made.",
        "reset" => "Sets these clocks to 0.",
        "for" => "Repeats the declarations in its block for each value.",
        "process" => "One automaton of a network. It may have clocks and variables of its own.",
        _ => return None,
    })
}

fn in_specification(word: &str) -> Option<&'static str> {
    Some(match word {
        "model" => "The model to check: a `.ta`, TChecker `.tck` or UPPAAL `.xml` file, relative to this one.",
        "bound" => "The time horizon. Only times before it are looked at, and no execution is alive at it.",
        "runs" => {
            "Which executions count. With `any`, the default, they may end at any time before the bound. With \
             `full`, only those that are alive all the way to the bound."
        }
        "full" => "Only executions that are alive all the way to the bound count.",
        "def" => "Names a formula. Its parameters can be paths, values or sets. It comes before its uses.",
        "property" => "A formula to check. It is read at time 0, with no path in scope.",
        "forall" | "∀" => "True if what follows holds for every execution. It reaches as far right as it can.",
        "exists" | "∃" => "True if what follows holds for some execution. It reaches as far right as it can.",
        "all" => "An `&` of what follows, over every value in a set. It reaches as far right as it can.",
        "any" => "An `|` of what follows, over every value in a set. It reaches as far right as it can.",
        "F" => "Eventually: `F[l,h] φ` is true if φ holds at some later time, between l and h from now.",
        "G" => "Always: `G[l,h] φ` is true if φ holds at every later time between l and h from now.",
        "U" => "Until: `φ U ψ` is true if ψ holds at some later time, and φ at every time strictly between.",
        "R" => "Release: `φ R ψ` is true if ψ holds at every later time, up to and including one at which φ does.",
        "inf" | "∞" => "The interval has no end of its own. Time still stops at the bound.",
        "initial" => "The value that a variable had before the first move, at whatever time it is read.",
        "alive" => "True until the path's execution ends. Unlike that of a proposition, its `!` is true after the end.",
        "event" => "True when the path has an event now. Its `!` is true at all other times, also after the end.",
        _ => return None,
    })
}
