// How one node is selected and how it moves. These functions touch that node's state alone.

const NEVER = 0xffffffffu;

fn periodsLeft(cell: u32) -> u32 {
  return cell >> PERIOD_SHIFT;
}

// The distance of a voltage from the rail of `bit`. It is its own inverse.
fn fromRail(voltage: u32, bit: u32) -> u32 {
  return voltage ^ (bit * RAIL);
}

fn targetOf(cell: u32) -> u32 {
  return u32((cell & TARGET) != 0u);
}

// Returns the cell, driven toward the opposite rail if the heuristic selects the node.
fn sampled(cell: u32, node: u32, key: u32) -> u32 {
  let makes = countOf(MAKES, node);
  if (makes == 0u || periodsLeft(cell) > 0u) {
    return cell;
  }
  let last = parameters.tableSide - 1u;
  if (draw(key, node) >= thresholds[min(makes, last) * parameters.tableSide + min(countOf(BREAKS, node), last)]) {
    return cell;
  }
  return (cell & RAIL) | ((1u - bitOf(cell)) * TARGET) | (parameters.holdPeriods << PERIOD_SHIFT);
}

// The move of a free node in one step, away from its rail if positive. More than the whole range changes nothing.
fn speedOf(node: u32) -> i32 {
  let strongest = i32(RAIL / parameters.drift + 1u);
  return clamp(i32(countOf(MAKES, node)) - i32(countOf(BREAKS, node)), -strongest, strongest) * i32(parameters.drift);
}

// A number of steps before the last of which the node's bit stays as it is.
fn stepsToCrossing(cell: u32, node: u32) -> u32 {
  if (periodsLeft(cell) > 0u) {
    return select(NEVER, 1u, targetOf(cell) != bitOf(cell));
  }
  if (countOf(MAKES, node) <= countOf(BREAKS, node)) {
    return NEVER;
  }
  let speed = u32(speedOf(node));
  return (THRESHOLD - fromRail(cell & RAIL, bitOf(cell)) + speed - 1u) / speed;
}

fn movedFreely(cell: u32, node: u32, leap: u32) -> u32 {
  let bit = bitOf(cell);
  let gap = fromRail(cell & RAIL, bit);
  if (gap == 0u && countOf(MAKES, node) == 0u) {
    return cell;
  }
  let speed = speedOf(node);
  // Steps past the rail change nothing, and would overflow.
  let steps = min(leap, RAIL / u32(max(abs(speed), 1)) + 1u);
  return fromRail(u32(clamp(i32(gap) + speed * i32(steps), 0, i32(RAIL))), bit);
}

// `phase` is the one after the leap, from 1 to the period.
fn movedByDrive(cell: u32, leap: u32, phase: u32) -> u32 {
  var distance = fromRail(cell & RAIL, targetOf(cell));
  for (var step = 0u; step < leap && distance > 0u; step++) {
    distance = (distance * parameters.retention) >> RETENTION_BITS;
  }
  let left = periodsLeft(cell);
  let periodOver = phase == select(parameters.period, parameters.releasePhase, left == 1u);
  return fromRail(distance, targetOf(cell)) | (cell & TARGET) | ((left - u32(periodOver)) << PERIOD_SHIFT);
}
