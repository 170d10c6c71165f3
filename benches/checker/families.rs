//! One family for each kind of work that makes a check slow. Models and properties read the constant `SIZE`.

pub struct Family {
    pub name: &'static str,
    /// What `SIZE` counts.
    pub measure: &'static str,
    pub sizes: &'static [u32],
    pub model: [&'static str; 2],
    /// The bound and the formula, as they follow the name of a property.
    pub property: &'static str,
    pub holds: bool,
}

const BOUNDS: &[u32] = &[100, 1000, 10_000];

/// Slots of 3 units alternate between a secret sender and a public one. A free secret slot may be lent.
const BUS: &str = "
var slot: {public, secret} = public;
var free: 0..1 = 0;
process Arbiter {
  clock t;
  initial state turn invariant t <= 3;
  for f in 0..1 { turn -> turn sync tick when t == 3 & slot == public do slot = secret, free = f reset t; }
  turn -> turn sync tick when t == 3 & slot == secret do slot = public, free = 0 reset t;
}
process Sender {
  clock c;
  initial state idle;
  state asking { asks } invariant c <= 1;
  state queued { waits };
  idle -> idle sync tick reset c;
  idle -> asking when c > 0 & c < 2 reset c;
  asking -> queued when c == 1;
  queued -> queued sync tick when slot == public;
  queued -> idle sync tick when slot == secret reset c;
  queued -> idle when LENDS == 1 & free == 1 reset c;
}";
const ISOLATED: &str = "bound SIZE = forall a, b. G (asks[a] <-> asks[b]) -> G (waits[a] <-> waits[b])";

/// Compares a guess with a key, a bit at a time, and stops at the first difference.
const LOCK: &str = "
for i in 1..SIZE { var guess(i): 0..1 = any; var key(i): 0..1 = any; }
process Lock {
  clock x;
  var bit: 1..SIZE = 1;
  initial state comparing { busy } invariant x <= 1;
  state done;
  comparing -> comparing when x == 1 & guess(bit) == key(bit) & bit < SIZE do bit = bit + 1 reset x;
  comparing -> done when x == 1 & (guess(bit) != key(bit) | bit == SIZE);
}";

/// Looks a record up in an index, or scans for it in three steps that take as long. From `FAST_FROM` the index is faster.
const DATABASE: &str = "
clock x, uptime;
initial state idle invariant x <= 3;
state lookup { busy, indexed } invariant x <= 6;
for i in 1..3 { state scan(i) { busy } invariant x <= 2; }
idle -> lookup when x >= 1 reset x;
lookup -> idle when x >= 3 | x >= 2 & uptime >= FAST_FROM reset x;
idle -> scan(1) when x >= 1 reset x;
for i in 1..2 { scan(i) -> scan(i + 1) when x >= 1 reset x; }
scan(3) -> idle when x >= 1 reset x;";
const NEVER_FAST: &str = "const FAST_FROM = 2 * SIZE;";
const OPAQUE: &str = "bound SIZE = forall a. exists b. G ((busy[a] <-> busy[b]) & !indexed[b])";

/// Carries up to `PARCELS` parcels, loaded at least 2 units apart, and each for exactly `TRIP`.
const CONVEYOR: &str = "
const TRIP = 2 * PARCELS;
var next: 1..PARCELS = 1;
process Loader {
  clock x;
  initial state ready;
  state loading { load } invariant x <= 1;
  for i in 1..PARCELS { ready -> loading sync put(i) when x > 2 & next == i do next = i % PARCELS + 1 reset x; }
  loading -> ready when x == 1;
}
for i in 1..PARCELS {
  process Tray(i) {
    clock y;
    initial state empty;
    state moving invariant y <= TRIP;
    state arrived { unload } invariant y <= TRIP + 1;
    empty -> moving sync put(i) reset y;
    moving -> arrived when y == TRIP;
    arrived -> empty when y == TRIP + 1;
  }
}";

pub const FAMILIES: &[Family] = &[
    Family {
        name: "long horizon, secure",
        measure: "bound",
        sizes: BOUNDS,
        model: ["const LENDS = 0;", BUS],
        property: ISOLATED,
        holds: true,
    },
    Family {
        name: "long horizon, leaking",
        measure: "bound",
        sizes: BOUNDS,
        model: ["const LENDS = 1;", BUS],
        property: ISOLATED,
        holds: false,
    },
    Family {
        name: "small secret",
        measure: "key bits",
        sizes: &[4, 6, 8],
        model: ["", LOCK],
        property: "bound 2 * SIZE = forall a. exists b. (all i in 1..SIZE: guess(i)[a] == guess(i)[b])
            & key(SIZE)[a] != key(SIZE)[b] & G (busy[a] <-> busy[b])",
        holds: true,
    },
    Family {
        name: "opacity",
        measure: "bound",
        sizes: BOUNDS,
        model: [NEVER_FAST, DATABASE],
        property: OPAQUE,
        holds: true,
    },
    Family {
        name: "late leak",
        measure: "bound",
        sizes: BOUNDS,
        model: ["const FAST_FROM = SIZE - 5;", DATABASE],
        property: OPAQUE,
        holds: false,
    },
    Family {
        name: "branching",
        measure: "bound",
        sizes: BOUNDS,
        model: [NEVER_FAST, DATABASE],
        property: "bound SIZE = forall a. G[0,SIZE - 20] exists b. F[0,10] indexed[b]",
        holds: true,
    },
    Family {
        name: "obligations in flight",
        measure: "parcels",
        sizes: &[2, 4, 6],
        model: ["const PARCELS = SIZE;", CONVEYOR],
        property: "bound 100 = forall a. G[0,99 - TRIP] (load[a] -> F[TRIP,TRIP] unload[a])",
        holds: true,
    },
    Family {
        name: "delayed copy",
        measure: "bound",
        sizes: &[30, 300, 3000],
        model: ["const PARCELS = 2;", CONVEYOR],
        property: "bound SIZE = forall a. exists b. G[0,SIZE - 1) (load[a] <-> F[1,1] load[b])",
        holds: true,
    },
];
