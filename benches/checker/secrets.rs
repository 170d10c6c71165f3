//! Families whose secrets are far too large to list.

use crate::families::Family;

/// Reads every element of a token, and remembers whether one was wrong.
const TOKEN: &str = "
var guess(1..LENGTH): 0..TOP = any;
var token(1..LENGTH): 0..TOP = any;
process Server {
  clock x;
  var at: 1..LENGTH = 1;
  var wrong: bool = false;
  initial state compare { busy } invariant x <= 2;
  state done;
  compare -> compare when x == 2 & at < LENGTH do wrong = wrong | guess(at) != token(at), at = at + 1 reset x;
  compare -> done when x == 2 & at == LENGTH do wrong = wrong | guess(at) != token(at);
}";
const NON_INTERFERENCE: &str = "bound 2 * LENGTH + 2 =
    forall a, c. exists b. guess[a] == guess[b] & token[b] == token[c] & G (busy[a] <-> busy[b])";

/// Scans from the end for the first byte at which a sum differs, and stops there.
const CHECKSUM: &str = "
var left(1..SIZE): 0..255 = any;
var right(1..SIZE): 0..255 = any;
var sum(1..SIZE): 0..255 = any;
process Verifier {
  clock x;
  var at: 1..SIZE = SIZE;
  initial state add { busy } invariant x <= 1;
  state done;
  add -> add when x == 1 & (left(at) + right(at)) % 256 == sum(at) & at > 1 do at = at - 1 reset x;
  add -> done when x == 1 & ((left(at) + right(at)) % 256 != sum(at) | at == 1);
}";

/// Each byte of a key picks an entry of a table, and some entries are slow.
const LOOKUP: &str = "
const COST = [1, 1, 3, 1];
var key(1..SIZE): 0..255 = any;
process Cipher {
  clock x;
  var at: 1..SIZE = 1;
  initial state fetch { busy } invariant x <= COST(div(key(at), 64));
  state done;
  fetch -> fetch when x == COST(div(key(at), 64)) & at < SIZE do at = at + 1 reset x;
  fetch -> done when x == COST(div(key(at), 64)) & at == SIZE;
}";

pub const FAMILIES: &[Family] = &[
    Family {
        name: "longer token",
        measure: "bytes",
        sizes: &[32, 320],
        model: ["const LENGTH = SIZE; const TOP = 255;", TOKEN],
        property: NON_INTERFERENCE,
        holds: true,
    },
    Family {
        name: "wider token",
        measure: "bits in each of 32 elements:",
        sizes: &[8, 16],
        model: ["const LENGTH = 32; const TOP = pow(2, SIZE) - 1;", TOKEN],
        property: NON_INTERFERENCE,
        holds: true,
    },
    Family {
        name: "unread variables",
        measure: "beside a token:",
        sizes: &[1, 100, 1000],
        model: ["const LENGTH = 32; const TOP = 255; var unread(1..SIZE): 0..65535 = any;", TOKEN],
        property: NON_INTERFERENCE,
        holds: true,
    },
    Family {
        name: "sums, backwards",
        measure: "bytes",
        sizes: &[32, 320],
        model: ["", CHECKSUM],
        property: "bound SIZE + 2 = forall a, b. left[a] == left[b] & sum[a] == sum[b] -> G (busy[a] <-> busy[b])",
        holds: false,
    },
    Family {
        name: "secret index",
        measure: "bytes",
        sizes: &[32, 320],
        model: ["", LOOKUP],
        property: "bound 3 * SIZE + 2 = forall a. exists b. key(1)[a] != key(1)[b] & G (busy[a] <-> busy[b])",
        holds: true,
    },
];
