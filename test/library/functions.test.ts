import { expect, it } from 'vitest';
import { check, evaluate, load, ModelError, RequestError, solve, toNumber, UndecidedError } from '../../src/index.js';

const TEXT = 'const R = 5 state a { action low reward 2 -> b  action high reward R -> b } state b { action go -> b }';

it('replaces constants by numbers and fractions', async () => {
  const bias = async (R: number | string) => (await solve(TEXT, { set: { R } })).states[0].coefficients![1];
  expect([await bias(2.1), await bias('7/3'), await bias(1e-7)]).toEqual(['21/10', '7/3', '2']);
});

it('takes typed arrays, and bytes', async () => {
  const arrays = { P: [[Float64Array.of(1)]], R: Int32Array.of(3), discount: '1/2' };
  const bytes = { name: 'm.csv', content: Buffer.from('s;a;next;p;r\né;go;é;1;3\n', 'latin1') };
  expect((await solve(arrays)).states[0].value).toBe('6');
  expect((await solve(bytes, { discount: 0.5 })).states[0]).toMatchObject({ name: 'é', value: '6' });
});

it('describes a loaded model', async () => {
  expect(await load(`mdp Offer ${TEXT}`)).toEqual({
    title: 'Offer',
    stateCount: 2,
    actionCount: 3,
    transitionCount: 3,
    sense: 'max',
    diagnostics: [],
  });
});

it('says with the answer that a row was rescaled', async () => {
  expect((await solve({ P: [[[0.999999]]], R: [1] })).diagnostics).toMatchObject([{ code: 'probability-rounded' }]);
});

it('takes a policy in each of its forms', async () => {
  const model = await load(TEXT);
  const forms = [
    ['low', 'go'],
    { b: 'go', a: 'low' },
    await solve(TEXT, { set: { R: 0 } }),
    { file: { name: 'p.csv', content: 'Action;State\ngo;b\nlow;a' } },
  ];
  for (const policy of forms) expect((await evaluate(model, policy)).states[0].behind).toEqual({ order: 0, by: '3' });
});

it('reports progress, and stops when the signal is aborted', async () => {
  const controller = new AbortController();
  const options = { horizon: 1e9, signal: controller.signal, onProgress: () => controller.abort('enough') };
  await expect(solve('state a { action x reward sqrt(2) -> b } state b { action y -> a }', options)).rejects.toBe(
    'enough',
  );
  await expect(check(TEXT, { signal: controller.signal })).rejects.toBe('enough');
});

it.each([
  [() => solve(TEXT, { discont: 0.5 } as never), RequestError, /no option `discont`/],
  [() => load(TEXT, { discount: 0.5 } as never), RequestError, /`load` has no option `discount`/],
  [() => solve(TEXT, { runs: 5 } as never), RequestError, /`solve` has no option `runs`/],
  [() => solve(TEXT, 'average' as never), RequestError, /must be an object/],
  [() => solve(TEXT, { order: 1.5 }), RequestError, /`order` must be a whole number/],
  [() => solve(TEXT, { discount: NaN }), RequestError, /`discount` must be a number/],
  [() => solve(TEXT, { order: 1, discount: 0.5 }), RequestError, /only one/],
  [() => solve(TEXT, { set: { N: 1 } }), RequestError, /N/],
  [() => solve('models/taxicab.mdp'), RequestError, /looks like a file's name/],
  [() => solve(undefined as never), RequestError, /Expected the text of a model/],
  [async () => solve(await load(TEXT), { set: { R: 1 } }), RequestError, /loaded already/],
  [() => evaluate(TEXT, ['low']), RequestError, /1 action, but the model has 2 states/],
  [() => evaluate(TEXT, { a: 'low' }), ModelError, /no action for 1 state: `b`/],
  [() => solve({ P: [[[NaN]]], R: [1] }), ModelError, /found `NaN`/],
  [() => solve('state a { action x reward sqrt(2) * 1e307 -> a }', { discount: 0.999 }), UndecidedError, /./],
])('rejects with a typed error (%#)', async (call, type, message) => {
  const error = await call().catch((error) => error);
  expect(error).toBeInstanceOf(type);
  expect(error.message).toMatch(message);
});

it('turns any number of a result into a double', () => {
  expect(['-1/4', '3', '-Infinity', 0.5, `1${'0'.repeat(399)}1/2${'0'.repeat(400)}`].map(toNumber)).toEqual([
    -0.25,
    3,
    -Infinity,
    0.5,
    0.5,
  ]);
});
