# Figure 5 and Table 1, in wall time. WalkSAT has the paper's cutoff. probSAT is the original, from PATH.
formulas:
  - { generate: uniform, variables: 1000, clauses: 4250, count: 30, satisfiable: true }
  - { generate: scale-free, variables: 1000, clauses: 3400, count: 30, satisfiable: true }
solvers:
  - { solver: walksat, noise: 0.5, maxFlips: 5000000 }
  - probSAT
runs: 5
timeout: 10
