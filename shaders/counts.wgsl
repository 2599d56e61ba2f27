// Keeps the energy and the make and break counts up to date. Clauses have no state of their own, which would not fit
// in workgroup memory: a clause's old and new support are both read from its nodes' cells.

const QUEUE_CAPACITY = 256u;
// The lanes that share the clauses of one flipped node.
const TEAM = 16u;

var<workgroup> energy: atomic<u32>;
// The nodes that crossed in this event. The length counts on past the capacity.
var<workgroup> queue: array<u32, QUEUE_CAPACITY>;
var<workgroup> queueLength: atomic<u32>;

fn enqueue(node: u32) {
  let place = atomicAdd(&queueLength, 1u);
  if (place < QUEUE_CAPACITY) {
    queue[place] = node;
  }
}

// Adds (sign 1) or takes back (sign -1) what a clause with this many true literals contributes.
fn contribute(clause: u32, trueCount: u32, trueNode: u32, sign: i32) {
  if (trueCount == 1u) {
    addCount(BREAKS, trueNode, sign);
  } else if (trueCount == 0u) {
    atomicAdd(&energy, bitcast<u32>(sign));
    let end = clauseStart[clause + 1u];
    for (var at = clauseStart[clause]; at < end; at++) {
      addCount(MAKES, literals[at] >> 1u, sign);
    }
  }
}

// Precondition: all counts and the energy are 0.
fn countAllClauses() {
  for (var clause = lane; clause < parameters.clauseCount; clause += LANES) {
    var trueCount = 0u;
    var trueNode = 0u;
    let end = clauseStart[clause + 1u];
    for (var at = clauseStart[clause]; at < end && trueCount < 2u; at++) {
      let literal = literals[at];
      let truth = (literal & 1u) ^ bitOf(cellOf(literal >> 1u));
      trueCount += truth;
      trueNode += truth * (literal >> 1u);
    }
    contribute(clause, trueCount, trueNode, 1);
  }
}

// Several nodes of a clause may cross at once. The lowest of them recounts it, so it is recounted once.
fn recountClause(clause: u32, flipped: u32) {
  // Before the event in x, after it in y.
  var trueCount = vec2u(0u);
  var trueNode = vec2u(0u);
  let end = clauseStart[clause + 1u];
  for (var at = clauseStart[clause]; at < end; at++) {
    let literal = literals[at];
    let node = literal >> 1u;
    let cell = cellOf(node);
    let crossed = u32((cell & CROSSED) != 0u);
    let now = (literal & 1u) ^ bitOf(cell);
    let truth = vec2u(now ^ crossed, now);
    trueCount += truth;
    trueNode += truth * node;
    if ((crossed == 1u && node < flipped) || min(trueCount.x, trueCount.y) > 1u) {
      return;
    }
  }
  contribute(clause, trueCount.x, trueNode.x, -1);
  contribute(clause, trueCount.y, trueNode.y, 1);
}

// The clauses of both literals of a node lie side by side.
fn recountAround(node: u32, first: u32, stride: u32) {
  let end = occurrenceStart[2u * node + 2u];
  for (var at = occurrenceStart[2u * node] + first; at < end; at += stride) {
    recountClause(occurrences[at], node);
  }
}

fn recountCrossings() {
  let length = atomicLoad(&queueLength);
  if (length <= QUEUE_CAPACITY) {
    for (var place = lane / TEAM; place < length; place += LANES / TEAM) {
      recountAround(queue[place], lane % TEAM, TEAM);
    }
    return;
  }
  // So many nodes crossed that each lane has work among its own.
  for (var node = lane + 1u; node <= parameters.nodeCount; node += LANES) {
    if ((cellOf(node) & CROSSED) != 0u) {
      recountAround(node, 0u, 1u);
    }
  }
}
