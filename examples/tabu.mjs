// A heuristic with state: tanh-make-break, but a node that was selected rests for the next two samples. It runs on the
// host at every sample, and sees each replica's makes and breaks.
//
//   spinsat simulate examples/random-3sat.cnf --heuristic ./examples/tabu.mjs

const REST = 2;

export default {
  name: 'tabu',
  start({ variables, random }) {
    const restsUntil = new Float64Array(variables + 1);
    let sample = 0;
    return ({ makes, breaks }) => {
      const chosen = [];
      sample++;
      for (let variable = 1; variable <= variables; variable++) {
        if (makes[variable] === 0 || restsUntil[variable] >= sample) continue;
        if (random() >= Math.tanh(0.9 * makes[variable]) * (1 - Math.tanh(0.5 * breaks[variable]))) continue;
        restsUntil[variable] = sample + REST;
        chosen.push(variable);
      }
      return chosen;
    };
  },
};
