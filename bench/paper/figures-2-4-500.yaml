# Figures 2 and 4 at 500 variables. The paper gives no clause counts; these are near the threshold of each exponent.
formulas:
  - { generate: scale-free, variables: 500, beta: 2.5, ratio: 2.5, count: 30, satisfiable: true }
  - { generate: scale-free, variables: 500, beta: 3, ratio: 3.45, count: 30, satisfiable: true }
  - { generate: scale-free, variables: 500, beta: 4, ratio: 3.95, count: 30, satisfiable: true }
  - { generate: scale-free, variables: 500, beta: 20, ratio: 4.22, count: 30, satisfiable: true }
solvers: [brw, tmb]
time: 0.11ms
timeout: 600
