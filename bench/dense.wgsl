// The plain dense kernel: every step counts all clauses anew and moves all nodes. It has the tuned kernel's layout,
// workgroup memory and long dispatches, so the comparison shows what events and incremental counts gain.

@compute @workgroup_size(LANES)
fn advanceDensely(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) index: u32) {
  lane = index;
  slot = group.x;
  var replica = resume();
  loop {
    if (lane == 0u) {
      prepareEvent(replica);
    }
    if (workgroupUniformLoad(&running) == 0u) {
      break;
    }
    let key = stepKey(replica.key, replica.step);
    if (replica.phase == 0u) {
      lookAhead(0u, key);
    }
    moveNodes(1u, replica.phase + 1u, key);
    for (var node = lane + 1u; node <= parameters.nodeCount; node += LANES) {
      setCount(MAKES, node, 0u);
      setCount(BREAKS, node, 0u);
    }
    atomicStore(&energy, 0u);
    synchronize();
    countAllClauses();
    synchronize();
    replica = afterEvent(replica, 1u);
  }
  save(replica);
}
