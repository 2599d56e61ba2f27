// Random numbers as a hash of (replica key, step, node). src/dynamics/random.ts is the same on the host.

fn mix32(word: u32) -> u32 {
  var bits = (word ^ (word >> 16u)) * 0x85ebca6bu;
  bits = (bits ^ (bits >> 13u)) * 0xc2b2ae35u;
  return bits ^ (bits >> 16u);
}

// A step is 64 bits: the low word, then the high one.
fn stepKey(key: u32, step: vec2u) -> u32 {
  return mix32(key + mix32(step.x + mix32(step.y)));
}

// 30 random bits.
fn draw(key: u32, node: u32) -> u32 {
  return mix32(key + node * 0x9e3779b9u) >> 2u;
}

fn startVoltage(key: u32, node: u32) -> u32 {
  return draw(key, node) >> 10u;
}
