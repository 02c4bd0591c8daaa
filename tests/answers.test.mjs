// Our SPARQL gives the expected answers on two engines that we did not write.
import { test } from 'node:test';
import { askOxigraph } from './lib/answers.mjs';
import { assertAnswer, readCases } from './lib/cases.mjs';
import { askJena } from './lib/jena.mjs';
import { compile } from './lib/squallc.mjs';

const cases = readCases();

for (const it of cases)
  test(`Oxigraph: ${it.sentence}`, () => {
    it.sparql = compile(it.sentence, ...it.options);
    assertAnswer(it, askOxigraph(it.sparql, it.quads), it.sparql);
  });

test('Jena', async (context) => {
  const compiled = cases.filter((it) => it.sparql);
  const answers = askJena(compiled);
  for (const [index, it] of compiled.entries())
    await context.test(it.sentence, () => assertAnswer(it, answers[index], it.sparql));
});
