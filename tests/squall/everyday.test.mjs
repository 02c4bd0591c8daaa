// Each everyday form gives the expected answers on Oxigraph.
import { test } from 'node:test';
import { askOxigraph } from '../lib/answers.mjs';
import { assertAnswer, readCases } from '../lib/cases.mjs';
import { compile } from '../lib/squallc.mjs';

for (const it of readCases('tests/squall/everyday'))
  test(it.sentence, () => {
    const sparql = compile(it.sentence, ...it.options);
    assertAnswer(it, askOxigraph(sparql, it.quads), sparql);
  });
