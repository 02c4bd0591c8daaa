// Our SPARQL gives the expected answers on two engines that we did not write.
import { test } from 'node:test';
import { askOxigraph } from '../lib/answers.mjs';
import { assertAnswer, readCases } from '../lib/cases.mjs';
import { askJena } from '../lib/jena.mjs';
import { compile } from '../lib/squallc.mjs';

const cases = readCases();

for (const it of cases)
  test(`Oxigraph: ${it.sentence}`, () => {
    it.sparql = compile(it.sentence, ...it.options);
    assertAnswer(it, askOxigraph(it.sparql, it.quads), it.sparql);
  });

// Jena 4.5 refuses every ADD, COPY and MOVE from a named graph: its check of the source falls
// through to the error even when the graph exists.
const isJenaFault = ([row]) => /^!.*Invalid source target for operation/.test(row);

test('Jena', async (context) => {
  const compiled = cases.filter((it) => it.sparql);
  const answers = askJena(compiled);
  for (const [index, it] of compiled.entries())
    await context.test(it.sentence, { skip: isJenaFault(answers[index]) }, () =>
      assertAnswer(it, answers[index], it.sparql),
    );
});
