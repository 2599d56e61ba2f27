import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finishNow } from '../../src/base/task.js';
import { FALSE } from '../../src/circuit/circuit.js';
import { evaluate, signalValue } from '../../src/circuit/evaluate.js';
import { blast } from '../../src/smt/blast/blaster.js';
import { evaluatorOf } from '../../src/smt/evaluate.js';
import { declare, modelsByGates, modelsByTerms, randomScript, read } from './support.js';

/** The operators as the standard defines them, on unsigned numbers below `m`. The signed ones go by cases of the signs. */
function definitions(width) {
  const m = 1n << BigInt(width);
  const isNegative = (a) => 2n * a >= m;
  const int = (a) => (isNegative(a) ? a - m : a);
  const neg = (a) => (m - a) % m;
  const abs = (a) => (isNegative(a) ? neg(a) : a);
  const outside = (n) => 2n * n >= m || 2n * n < -m;
  const bvudiv = (a, b) => (b === 0n ? m - 1n : a / b);
  const bvurem = (a, b) => (b === 0n ? a : a % b);
  const bvlshr = (a, b) => (b > width ? 0n : a / 2n ** b);
  const bvsmod = (a, b) => {
    const u = bvurem(abs(a), abs(b));
    if (u === 0n || isNegative(a) === isNegative(b)) return isNegative(a) ? neg(u) : u;
    return ((isNegative(a) ? neg(u) : u) + b) % m;
  };
  const words = {
    ...{ bvudiv, bvurem, bvlshr, bvsmod, bvand: (a, b) => a & b, bvor: (a, b) => a | b, bvxor: (a, b) => a ^ b },
    bvnand: (a, b) => m - 1n - (a & b),
    bvnor: (a, b) => m - 1n - (a | b),
    bvxnor: (a, b) => m - 1n - (a ^ b),
    bvadd: (a, b) => (a + b) % m,
    bvsub: (a, b) => (a + neg(b)) % m,
    bvmul: (a, b) => (a * b) % m,
    bvshl: (a, b) => (b > width ? 0n : (a * 2n ** b) % m),
    bvashr: (a, b) => (isNegative(a) ? m - 1n - bvlshr(m - 1n - a, b) : bvlshr(a, b)),
    bvsdiv: (a, b) => (isNegative(a) === isNegative(b) ? bvudiv(abs(a), abs(b)) : neg(bvudiv(abs(a), abs(b)))),
    bvsrem: (a, b) => (isNegative(a) ? neg(bvurem(abs(a), abs(b))) : bvurem(a, abs(b))),
  };
  const predicates = {
    ...{ '=': (a, b) => a === b, distinct: (a, b) => a !== b, bvult: (a, b) => a < b, bvule: (a, b) => a <= b },
    ...{ bvugt: (a, b) => a > b, bvuge: (a, b) => a >= b, bvuaddo: (a, b) => a + b >= m, bvusubo: (a, b) => a < b },
    bvslt: (a, b) => int(a) < int(b),
    bvsle: (a, b) => int(a) <= int(b),
    bvsgt: (a, b) => int(a) > int(b),
    bvsge: (a, b) => int(a) >= int(b),
    bvsaddo: (a, b) => outside(int(a) + int(b)),
    bvssubo: (a, b) => outside(int(a) - int(b)),
    bvumulo: (a, b) => a * b >= m,
    bvsmulo: (a, b) => outside(int(a) * int(b)),
    bvsdivo: (a, b) => 2n * a === m && b === m - 1n,
  };
  const rotated = (a) => ((2n * a) % m) + (2n * a) / m;
  return [
    ...Object.entries(words).map(([op, value]) => [`(${op} A B)`, width, value]),
    ...Object.entries(predicates).map(([op, value]) => [`(${op} A B)`, 0, value]),
    ['(bvnego A)', 0, (a) => 2n * a === m],
    ['(bvnot A)', width, (a) => m - 1n - a],
    ['(bvneg A)', width, neg],
    ['(bvcomp A B)', 1, (a, b) => BigInt(a === b)],
    ['(concat A B)', 2 * width, (a, b) => a * m + b],
    [`((_ extract ${width - 1} ${width >> 1}) A)`, width - (width >> 1), (a) => a / 2n ** BigInt(width >> 1)],
    ['((_ repeat 3) A)', 3 * width, (a) => a * (1n + m + m * m)],
    ['((_ zero_extend 2) A)', width + 2, (a) => a],
    ['((_ sign_extend 2) A)', width + 2, (a) => (isNegative(a) ? a + 3n * m : a)],
    [`((_ rotate_left ${width + 1}) A)`, width, rotated],
    [`((_ rotate_right ${2 * width - 1}) A)`, width, rotated],
    ['((_ rotate_left 0) A)', width, (a) => a],
    ['(ite (bvult A B) B (bvnot A))', width, (a, b) => (a < b ? b : m - 1n - a)],
  ];
}

const bitsOf = (value, width) =>
  Array.from({ length: width || 1 }, (_, at) => Number((BigInt(value) >> BigInt(at)) & 1n));

/** Checks the evaluator and the gates on each pair. The gates must accept the right result, and refuse one that is off. */
function checkOperator([pattern, resultWidth, expected], width, pairs, texts = ['a', 'b']) {
  const term = pattern.replaceAll('A', texts[0]).replaceAll('B', texts[1]);
  const script = read(`${declare({ a: width, b: width, r: resultWidth })}(assert (= ${term} r))`);
  const [{ circuit, root }, evaluator] = [finishNow(blast(script)), evaluatorOf([script.assertions[0].args[0]])];
  const wrong = pairs.filter(([a, b]) => {
    const result = expected(a, b);
    const accepts = (r) =>
      signalValue(evaluate(circuit, [...bitsOf(a, width), ...bitsOf(b, width), ...bitsOf(r, resultWidth)]), root);
    return evaluator(({ name }) => ({ a, b })[name])[0] !== result || !accepts(result) || accepts(BigInt(result) ^ 1n);
  });
  expect(wrong, term).toEqual([]);
}

const valuesOf = (width) => Array.from({ length: 2 ** width }, (_, value) => BigInt(value));
const pairsOf = (first, second) => first.flatMap((a) => second.map((b) => [a, b]));

test.each([1, 2, 3, 4])('each operator is right on all inputs of %i bits', (width) => {
  for (const operator of definitions(width)) checkOperator(operator, width, pairsOf(valuesOf(width), valuesOf(width)));
});

test('each operator is right with every value of 3 bits as an argument', { tags: 'slow' }, () => {
  for (const operator of definitions(3))
    for (const value of valuesOf(3)) {
      const text = `(_ bv${value} 3)`;
      checkOperator(operator, 3, pairsOf([value], valuesOf(3)), [text, 'b']);
      checkOperator(operator, 3, pairsOf(valuesOf(3), [value]), ['a', text]);
      checkOperator(operator, 3, [[value, value]], [text, text]);
    }
});

test('each operator is right on the edges of 37 bits', () => {
  const edges = [0n, 36n, 37n, 0x12345_6789n, 1n << 36n, (1n << 37n) - 1n];
  for (const operator of definitions(37)) checkOperator(operator, 37, pairsOf(edges, edges));
});

test('rewriting keeps the models of random scripts', () => {
  const keepsModels = (seed) => {
    const text = randomScript(seed, 8);
    expect(modelsByGates(read(text)), text).toEqual(modelsByTerms(read(text)));
  };
  fc.assert(fc.property(fc.noBias(fc.nat()), keepsModels), { numRuns: Number(process.env.RUNS ?? 200) });
});

test.each([
  ['(bvmul x (bvadd y z))', '(bvadd (bvmul z x) (bvmul x y))'],
  ['(bvmul (bvmul x y) z)', '(bvmul x (bvmul z y))'],
  ['(bvmul (bvadd x y) (bvsub x y))', '(bvsub (bvmul x x) (bvmul y y))'],
  ['(bvmul (bvnot x) y)', '(bvsub (bvneg y) (bvmul y x))'],
  ['(bvshl (bvmul x y) (_ bv3 64))', '(bvmul (bvmul x (_ bv8 64)) y)'],
  ['(bvadd (bvmul (bvudiv x y) y) (bvurem x y))', 'x'],
  ['(bvadd (bvmul (bvsdiv x y) y) (bvsrem x y))', 'x'],
  ['(bvmul (concat ((_ extract 63 9) x) ((_ extract 8 0) x)) y)', '(bvmul y x)'],
  ['((_ extract 63 0) (bvmul ((_ zero_extend 64) x) ((_ zero_extend 64) y)))', '(bvmul y x)'],
  ['(bvudiv (bvadd x (bvadd y z)) w)', '(bvudiv (bvadd z x y) (bvadd x (_ bv1 64)))'],
])('%s = %s needs no search', (left, right) => {
  const declarations = declare({ x: 64, y: 64, z: 64, w: 64 });
  const script = read(`${declarations}(assert (= (bvadd x (_ bv1 64)) w))(assert (distinct ${left} ${right}))`);
  expect(finishNow(blast(script)).root).toBe(FALSE);
});

test('sums too long for a polynomial, and cycles of definitions, keep their models', () => {
  const summands = Array.from(
    { length: 200 },
    (_, at) => `(bvxor (bvmul x (_ bv${at} 4)) (bvadd y (_ bv${at >> 4} 4)))`,
  );
  for (const assertions of [
    `(assert (bvult (bvadd ${summands.join(' ')}) (bvmul ${'(bvadd x y #x1) '.repeat(20)})))`,
    '(assert (= x (bvmul y y)))(assert (= y (bvmul x x)))',
    '(assert (= x y))(assert (= y x))(assert (= x x))(assert (= x (bvand x #x3)))',
  ]) {
    const script = read(declare({ x: 4, y: 4 }) + assertions);
    expect(modelsByGates(script)).toEqual(modelsByTerms(script));
  }
});

test('a small range makes a product narrow', () => {
  const range = (name) => `(assert (bvsle (bvneg #x0000000f) ${name}))(assert (bvsle ${name} #x0000000f))`;
  const text = `${declare({ x: 32, y: 32 })}(assert (bvslt (bvmul x y) #x00000021))`;
  const sizeOf = (script) => finishNow(blast(read(script))).circuit.nodeCount;
  expect(sizeOf(text + range('x') + range('y'))).toBeLessThan(sizeOf(text) / 4);
});

const word = (value, width) => `(_ bv${value} ${width})`;
const isRefuted = (text) => finishNow(blast(read(text))).root === FALSE;

/** The population count by masks that add neighbouring fields. */
function countByMasks(width) {
  let term = 'x';
  for (let field = 1; field < width; field *= 2) {
    const mask = `#b${`${'0'.repeat(field)}${'1'.repeat(field)}`.repeat(width / field / 2)}`;
    term = `(let ((a ${term})) (bvadd (bvand a ${mask}) (bvand (bvlshr a ${word(field, width)}) ${mask})))`;
  }
  return term;
}

test('sums of the same bits need no search, however their adders are arranged', () => {
  const bits = Array.from({ length: 64 }, (_, at) => `((_ zero_extend 63) ((_ extract ${at} ${at}) x))`);
  const [x, count] = [declare({ x: 64, y: 64 }), countByMasks(64)];
  expect(isRefuted(`${x}(assert (distinct ${count} (bvadd ${bits.join(' ')})))`)).toBe(true);
  expect(isRefuted(`${x}(assert (= ${count} (bvadd ${word(1, 64)} ${bits.join(' ')})))`)).toBe(true);
  expect(isRefuted(`${x}(assert (distinct ${count} (bvadd ${bits.slice(1).join(' ')})))`)).toBe(false);
});

test('equations between sums of the same pieces keep their models', () => {
  const piece = fc.constantFrom('x', 'y', '(bvnot x)', '(bvand x y)', '(bvlshr x #b001)', '(bvmul x y)', '#b011');
  // Each partial sum has a width of its own, so some of them overflow.
  const summand = fc.record({ piece, left: fc.integer({ min: 3, max: 7 }), right: fc.integer({ min: 3, max: 7 }) });
  const sumOf = (summands, side) =>
    summands.reduce(
      (sum, { piece, [side]: width }) => {
        const added = `(bvadd ((_ extract ${width - 1} 0) ${sum}) ((_ zero_extend ${width - 3}) ${piece}))`;
        return `((_ zero_extend ${7 - width}) ${added})`;
      },
      word(0, 7),
    );
  const keepsModels = (summands, high, offset) => {
    const sides = [sumOf(summands, 'left'), `(bvadd ${sumOf(summands.toReversed(), 'right')} ${word(offset, 7)})`];
    const text = `${declare({ x: 3, y: 3 })}(assert (= ${sides.map((side) => `((_ extract ${high} 0) ${side})`).join(' ')}))`;
    expect(modelsByGates(read(text)), text).toEqual(modelsByTerms(read(text)));
  };
  const summands = fc.array(summand, { minLength: 2, maxLength: 4 });
  fc.assert(fc.property(summands, fc.nat(6), fc.nat(1), keepsModels), { numRuns: Number(process.env.RUNS ?? 100) });
});

test('connectives and definitions on words of one bit keep their models', () => {
  const { formula } = fc.letrec((tie) => {
    const applied = (name, ...kinds) => fc.tuple(...kinds.map(tie)).map((args) => `(${name} ${args.join(' ')})`);
    const limit = { maxDepth: 2, depthIdentifier: 'terms' };
    return {
      bit: fc.oneof(
        limit,
        fc.constantFrom('a', 'b', 'c', '#b0', '#b1', '((_ extract 1 1) x)', '(bvcomp x (concat a b))'),
        ...['bvand', 'bvor', 'bvxor'].map((name) => applied(name, 'bit', 'bit')),
        applied('bvnot', 'bit'),
        applied('ite', 'formula', 'bit', 'bit'),
      ),
      formula: fc.oneof(
        limit,
        fc.constantFrom('p', 'q', '(not p)', '(= a #b1)', '(= #b0 b)', '(= #b1 (ite q #b0 #b1))', '(= (bvnot c) #b1)'),
        ...['=', 'distinct'].flatMap((name) => [applied(name, 'bit', 'bit'), applied(name, 'formula', 'formula')]),
        applied('or', 'formula', 'formula'),
      ),
    };
  });
  const keepsModels = (formulas) => {
    const text = declare({ a: 1, b: 1, c: 1, p: 0, q: 0, x: 2 }) + formulas.map((one) => `(assert ${one})`).join('');
    expect(modelsByGates(read(text)), text).toEqual(modelsByTerms(read(text)));
  };
  const formulas = fc.array(formula, { minLength: 1, maxLength: 3 });
  fc.assert(fc.property(formulas, keepsModels), { numRuns: Number(process.env.RUNS ?? 150) });
});

test.each([
  ['(= #b1 (bvand (bvcomp x y) (bvnot (bvcomp (bvmul x z) (bvmul z y)))))'],
  ['(= (= a #b1) (bvult x y))', '(distinct (bvmul z (ite (= a #b0) x y)) (bvmul z (ite (bvult x y) y x)))'],
  [
    '(= ((_ extract 31 8) x) ((_ extract 31 8) y))',
    '(= ((_ extract 7 0) x) ((_ extract 7 0) y))',
    '(bvult (bvudiv x z) (bvudiv y z))',
  ],
  ['(bvult x y)', '(distinct (bvudiv z (ite (bvult x y) x y)) (bvudiv z x))'],
])('what %s implies needs no search', (...assertions) => {
  const declarations = declare({ x: 32, y: 32, z: 32, a: 1 });
  expect(isRefuted(declarations + assertions.map((one) => `(assert ${one})`).join(''))).toBe(true);
});
