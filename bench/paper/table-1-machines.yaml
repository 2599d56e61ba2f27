# Figure 5 and Table 1, in simulated time. The paper has 100 formulas a family and 20 runs, and goes on to 200 ms.
formulas:
  - { generate: uniform, variables: 1000, clauses: 4250, count: 30, satisfiable: true }
  - { generate: scale-free, variables: 1000, clauses: 3400, count: 30, satisfiable: true }
solvers:
  - { solver: tmb, retryTime: 4ms }
  - { solver: brw, retryTime: 4ms }
time: 1ms
runs: 10
timeout: 600
