# Figure 5 and Table 1: Kissat, from PATH. The paper gives it 10,000 s.
formulas:
  - { generate: uniform, variables: 1000, clauses: 4250, count: 30, satisfiable: true }
  - { generate: scale-free, variables: 1000, clauses: 3400, count: 30, satisfiable: true }
solvers: [kissat]
timeout: 10
