// Running crawl scripts against a web on loopback: what they look up, and what they store.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { PROLOGUE, keyOf } from '../lib/answers.mjs';
import { parseDump, reply, run, serve, startOxigraph, startVirtuoso } from '../lib/servers.mjs';
import { BUILD, ENVIRONMENT, SANITIZED, scratchFolder } from '../lib/squallc.mjs';

const BASE = 'http://web.test/';
const HEAD = `${PROLOGUE}PREFIX : <${BASE}>\n`;
const folder = scratchFolder();
const SCHEMA = join(folder, 'schema.ttl');
writeFileSync(SCHEMA, `${HEAD}:label rdfs:range xsd:string . :rank rdfs:range xsd:integer .`);

// Any other name is an empty document, but for "gone".
const DOCUMENTS = {
  hub: `:hub :link :c, :a, :b, :gone; :friend [ :link :d ] .
    :a :label "Alpha"@en-GB; :rank 3; :lat 48.86; :long 2.35; :since "2001-01-01T00:00:00Z"^^xsd:dateTime .
    :b :label "beta"@ru; :rank 1, 1.5, "one", "x"^^xsd:integer; :lat 51.5e0; :long 0 .
    :c :label "gamma", :c; :rank 2; :lat 50.85, "north"; :long 4.35; :size 7 .
    :d :size 7.5, "big" .`,
  a: ':a :link :a1, :a2 .',
  b: ':b :link :b1; :next :c .',
  odd: ':x :label "a \\" } \\\\u0041 \\n" . :y :label "a \\" } \\\\u0041 \\n" . :z :label "a" .',
  terms: `:age rdfs:range xsd:integer . :owner a owl:ObjectProperty . :rank rdfs:range xsd:decimal .
    :label rdfs:range xsd:integer . :terms :age "old" .`,
  people: ':ann :age 7, "seven"; :owner :bob, 5; :rank 1.5; :label "Ann", 8; :other 1, "a" .',
};

// `hold` may keep a response back, and send it later.
async function startWeb(context, hold = () => false) {
  const { url, requests } = await serve(context, (request, response) => {
    const name = request.url.slice(1);
    const send = () =>
      reply(response, 200, HEAD + (DOCUMENTS[name] ?? ''), { 'Content-Type': 'text/turtle' });
    if (name === 'robots.txt' || name === 'gone') reply(response, 404);
    else if (!hold(name, send)) send();
  });
  const mirror = `${BASE}=${new URL('/', url)}`;
  const options = ['-x', 'crawl', '-p', `=${BASE}`, '--schema', SCHEMA, '--map', mirror];
  async function crawl(script, ...more) {
    requests.length = 0;
    const result = await run([...options, ...more, '--dump', '-', '-e', script]);
    const names = requests.map(({ url }) => url.slice(1)).filter((name) => name !== 'robots.txt');
    const quads = parseDump(result.out)
      .filter(({ graph }) => graph.value.startsWith(BASE))
      .map(({ graph, subject, predicate, object }) =>
        [graph, subject, predicate, object]
          .map(keyOf)
          .join(' ')
          .replaceAll(/\^\^\S+/g, ''),
      )
      .map((quad) => quad.replaceAll(/<http:[^>]*[/#]([^/#>]*)>/g, '$1'));
    return { ...result, fetched: names.sort().join(' '), quads: quads.sort() };
  }
  return { crawl, options };
}

const LINK = 'graph :hub {:hub :link $x}';
const each = (variables, query) => `do select ${variables} where ${query} from named $x`;
const PLACE = 'graph :hub {$x :lat $lat; :long $long}';

// What each script looks up after `from named :hub`.
const CASES = [
  ['success', ''],
  ['from named :hub from named :gone from named :a from named :a', 'a gone'],
  [`select $x where ${LINK} from named $x`, 'a'],
  [each('$x', LINK), 'a b c gone'],
  ['select $x where graph :hub {:hub :none $x} from named :a', ''],
  ['{ select $x where graph :hub {:hub :none $x} from named :a } from named :b', 'b'],
  ['where graph :hub {:a :rank 3} { where 1 > 2 from named :b } from named :a', 'a'],
  [`select $x where ${LINK} where graph :hub {$x :rank 2} from named $x`, 'c'],
  [`${each('$x', LINK)} select $y where graph $x {$x :link $y} from named $y`, 'a a1 b b1 c gone'],
  [
    `${each('$x', LINK)} do select $y where graph $x {$x :link $y} from named $y`,
    'a a1 a2 b b1 c gone',
  ],
  [`${each('$x, $y', LINK)} where graph $x {$x :link $y} from named $y`, 'a a1 a2 b b1 c gone'],
  [`do from named :b where true select $x where ${LINK} from named $x`, 'a b c gone'],
  // A loop has the solutions that there are as it starts.
  [each('$g, $s, $x', 'graph $g {$s :link $x}'), 'a b c d gone'],
  [each('$x', '$s :friend $f . $f :link $x'), 'd'],
  [
    'select $f where graph :hub {:hub :friend $f} from named $f ' +
      each('$x', 'graph :hub {$f :link $x}'),
    'd',
  ],
  [each('$x, $l', 'graph :hub {$x :label $l} langMatches($l, en-*)'), 'a'],
  [each('$x, $l', 'graph :hub {$x :label $l} !langMatches($l, *)'), 'c'],
  [each('$x, $l', 'graph :hub {$x :label $l} regex($l, ^(a|g).*a$, i)'), 'a c'],
  [each('$x, $l', 'graph :hub {$x :label $l} $l < "c"@fr contains($l, "ta"@fr)'), 'b'],
  [each('$x', `${LINK} $x < :c`), 'a b'],
  [each('$x', `${LINK} $x not in (:a, :gone) not exists {graph $g {$x :size $any}}`), 'b'],
  [each('$x, $d', 'graph :hub {$x :since $d} $d < 2001-01-01T01:00:01+01:00'), 'a'],
  [each('$x, $n: xsd:integer', 'graph :hub {$x :size $n}'), 'c'],
  [each('$x, $n', 'graph :hub {$x :rank $n} $x = :a union graph :hub {$x :size $n} $n > 6'), 'a c'],
  // A filter in a branch sees the variables outside it.
  [
    each('$x, $n', `graph :hub {$x :rank $n} { $n > 2 union graph :hub {$x :size 7} $n < 3 }`),
    'a c',
  ],
  [each('$x, $n', `graph :hub {$x :rank $n} {$n = 1} union {$n = 2} $n > 1`), 'c'],
  [each('$x, $n', `graph :hub {:a :rank $n} $x = iri(concat("${BASE}page", str($n)))`), 'page3'],
  // From Paris it is 343 km to the point near London, and 264 km to Brussels.
  [each('$x $lat $long', `${PLACE} abs(haversine($lat, $long, 48.86, 2.35) - 264) < 1`), 'c'],
  [
    `select $x $lat $long where ${PLACE} haversine($lat, $long, 48.86, 2.35) > 300 from named $x`,
    'b',
  ],
  [
    each(
      '$x $lat $long $d',
      `${PLACE} $d > 1 $d = haversine($lat, $long, 48.86, 2.35) where $d < 300`,
    ),
    'c',
  ],
  [
    each(
      '$x $lat $long',
      `${PLACE} haversine($lat, $long, 51.5, 0) < 1 union graph :hub {$x :rank 3}`,
    ),
    'a b',
  ],
  // A property's annotation is checked against the schema.
  [each('$x: range(xsd:decimal), $n', 'graph :hub {:c $x $n}'), 'lat long size'],
  [each('$x, $n', 'graph :hub {:c $x $n} $n > 0'), 'lat long rank size'],
  // A value stays a value in the next query.
  [
    `from named :odd select $l where graph :odd {:x :label $l} ${each('$x', 'graph :odd {$x :label $l}')}`,
    'odd x y',
  ],
];

async function checkCases(context, options, clear = () => {}) {
  const { crawl } = await startWeb(context);
  for (const [script, expected] of CASES)
    await context.test(script, async () => {
      clear();
      const { status, err, fetched } = await crawl(`from named :hub ${script}`, ...options);
      assert.equal(status, 0, err);
      assert.equal(fetched, `hub ${expected}`.trim().split(' ').sort().join(' '));
    });
}

test('on the embedded store', (context) => checkCases(context, []));

test('on Oxigraph', async (context) => {
  const { url, store } = await startOxigraph(context);
  await checkCases(context, ['--endpoint', url], () => store.update('DROP ALL'));
});

test('on Virtuoso', async (context) => {
  const { url, sql } = await startVirtuoso(context, { maxRows: 10000 });
  const clear = Object.keys(DOCUMENTS).map((name) => `SPARQL CLEAR GRAPH <${BASE}${name}>;`);
  await checkCases(context, ['--endpoint', url], () => sql(clear.join(' ')));
});

const about = (quads, pattern) => quads.filter((quad) => pattern.test(quad));

test('a triple outside its range is dropped and counted', async (context) => {
  const { crawl } = await startWeb(context);
  const { quads, err } = await crawl('from named :hub');
  assert.deepEqual(about(quads, /b rank|c label|d size/), [
    'hub b rank 1',
    'hub c label "gamma"',
    'hub d size "big"',
    'hub d size 7.5',
  ]);
  assert.match(err, /4 .*dropped|dropped.* 4/);
  const used = await crawl('from named :hub select $n where graph :hub {:d :size $n} $n > 0');
  assert.deepEqual(about(used.quads, /d size/), ['hub d size 7.5']);
});

const warningsOf = (err) =>
  [...err.matchAll(/^<text>:1:(\d+): warning: (.*)\n.*\n.*\n(?:help: (.*))?/gm)]
    .map((it) => it.slice(1).join('|'))
    .sort();

test('a crawl says what it dropped and why, also of stored documents', async (context) => {
  const { crawl } = await startWeb(context);
  const script =
    'from named :hub from named :terms from named :people select $n where graph :hub {:d :size $n} $n > 0';
  const stored = ['--store', join(folder, 'reported.db')];
  const first = warningsOf((await crawl(script, ...stored)).err);
  for (const expected of [
    /^85\|dropped 1 triple of :size: its range is xsd:decimal, not xsd:string\|it is :d :size "big"; .* script's use/,
    /^1\|dropped 1 triple of :label: its range is xsd:string, not xsd:anyURI\|it is :c :label :c; .* the schema/,
    /^1\|dropped 1 triple of :rank: .* ill-formed literal\|it is :b :rank "x"\^\^xsd:integer/,
    /^17\|dropped 2 triples of :age: .*\|one is :ann :age "seven"; .* a fetched document/,
    /^17\|dropped 1 declared range of :label: its range is xsd:string, not xsd:integer/,
  ])
    assert.ok(
      first.some((warning) => expected.test(warning)),
      `${expected}\n${first.join('\n')}`,
    );
  for (const more of [[], ['--offline']]) {
    const again = await crawl(script, ...stored, ...more);
    assert.deepEqual([again.fetched, warningsOf(again.err)], ['', first]);
  }
});

test('a crawl says which step matched nothing in any iteration', async (context) => {
  const { crawl } = await startWeb(context);
  const empty = async (script) =>
    warningsOf((await crawl(script)).err).filter((it) => /matched nothing/.test(it));
  const loop = 'from named :hub do select $x where graph :hub {:hub :link $x}';
  assert.deepEqual(await empty(`${loop} select $y where graph :hub {$x :since $y}`), []);
  assert.match(
    (await empty(`${loop} select $y where graph :hub {$x :none $y} select $z where $z :p 1`)).join(
      '\n',
    ),
    /^73\|[^\n]*\|$/,
  );
  const [warning] = await empty(
    'from named :people select $a where graph :people {:ann :owner $a} regex($a, x)',
  );
  assert.match(warning, /\|triples of :owner were dropped/);
});

test('a stored document that cannot be fetched again is checked again', async (context) => {
  const { crawl } = await startWeb(context);
  const script =
    'from named :hub from named <http://web.test/hub#it> from named :odd from named :people';
  const schema = join(folder, 'changing.ttl');
  const { url } = await serve(context, (request, response) =>
    reply(response, request.url === '/robots.txt' ? 404 : 500),
  );
  const outage = ['hub', 'odd', 'people'].flatMap((name) => [
    '--map',
    `${BASE}${name}=${new URL(name, url)}`,
  ]);
  for (const [index, unreachable] of [['--offline'], outage].entries()) {
    const stored = ['--store', join(folder, `unreachable-${index}.db`)];
    await crawl(script, ...stored);
    for (const ranges of [
      ':size rdfs:range xsd:integer . :age rdfs:range xsd:string .',
      ':size rdfs:range xsd:string .',
      '',
    ]) {
      writeFileSync(schema, HEAD + ranges);
      const again = await crawl(script, ...stored, '--schema', schema, ...unreachable);
      const fresh = await crawl(script, '--schema', schema);
      assert.deepEqual(
        [again.fetched, again.quads, warningsOf(again.err)],
        ['', fresh.quads, warningsOf(fresh.err)],
        ranges,
      );
    }
    assert.equal((await crawl(script, ...stored)).fetched, 'hub people');
  }
});

test('a dropped literal comes back from the store as it was', async () => {
  const site = scratchFolder();
  writeFileSync(join(site, 'odd.ttl'), `${HEAD}:x :p "a %41 \\u0000\\n\\u001B é%"@en, "" .`);
  const options = [
    '-x',
    'crawl',
    '-p',
    `=${BASE}`,
    '--map',
    `${BASE}=${site}`,
    '--dump',
    '-',
    '-e',
  ];
  const stored = ['--store', join(site, 'odd.db')];
  const strict = await run([
    ...options,
    'from named :odd select $n where :x :p $n $n > 0',
    ...stored,
  ]);
  assert.deepEqual([strict.out, /dropped 2 triples of :p/.test(strict.err)], ['', true]);
  const dump = async (...more) =>
    (await run([...options, 'from named :odd', ...more])).out.split('\n').sort();
  assert.equal((await dump()).length, 3);
  assert.deepEqual(await dump(...stored, '--offline'), await dump());
});

test('fetched ranges extend the schema, and never contradict it', async (context) => {
  const { crawl } = await startWeb(context);
  const expected = ['age 7', 'label "Ann"', 'other "a"', 'other 1', 'owner bob', 'rank 1.5'];
  const stored = ['--store', join(folder, 'terms.db')];
  const first = await crawl('from named :terms', ...stored);
  assert.deepEqual(about(first.quads, /label|old/), []);
  for (const options of [[], stored]) {
    const { quads } = await crawl('from named :terms from named :people', ...options);
    assert.deepEqual(
      about(quads, /^people/),
      expected.map((rest) => `people ann ${rest}`),
    );
  }
});

test('a stored document is fetched again if the schema would now treat it otherwise', async (context) => {
  const { crawl } = await startWeb(context);
  const script = 'from named :hub from named :a from named :people';
  const stored = ['--store', join(folder, 'schemas.db')];
  const withRanges = (ranges) => {
    writeFileSync(join(folder, 'more.ttl'), HEAD + ranges);
    return ['--schema', join(folder, 'more.ttl')];
  };
  await crawl(script, ...stored);
  for (const [ranges, fetched] of [
    [':link a owl:ObjectProperty . :unused rdfs:range xsd:date .', ''],
    [':size rdfs:range xsd:integer .', 'hub'],
    [':size rdfs:range xsd:integer .', ''],
    [':size rdfs:range xsd:decimal . :age rdfs:range xsd:string .', 'hub people'],
    ['', 'hub people'],
  ]) {
    const again = await crawl(script, ...stored, ...withRanges(ranges));
    assert.equal(again.fetched, fetched, ranges);
    assert.deepEqual(again.quads, (await crawl(script, ...withRanges(ranges))).quads);
  }
});

test('a crawl that resumes under another schema asks its queries again', async (context) => {
  const { crawl } = await startWeb(context);
  const script = `from named :hub ${each('$x, $y', 'graph :hub {$x :size $y}')}`;
  const stored = ['--store', join(folder, 'reconsidered.db')];
  const schema = join(folder, 'sizes.ttl');
  writeFileSync(schema, `${HEAD}:size rdfs:range xsd:string .`);
  assert.equal((await crawl(script, ...stored, '--max-documents', '1')).status, 3);
  assert.equal((await crawl(script, ...stored, '--schema', schema)).fetched, 'd hub');
});

test('many queries take no more memory than their answers', { skip: SANITIZED }, async () => {
  const numbers = Array.from({ length: 150 }, (_, i) => i);
  const data = join(folder, 'numbers.trig');
  writeFileSync(data, `${HEAD}:g { :s :number ${numbers} }`);
  const script = `do select $x, $y where graph :g { :s :number $x, $y }
    select $z where graph :g { ${numbers
      .slice(0, 40)
      .map((i) => `$z :p${i} $x, $y .`)
      .join(' ')} }
    from named $z`;
  const { status, err } = await run(['-x', 'crawl', '--data', data, '-e', HEAD + script], {
    ulimit: '-v 131072',
  });
  assert.equal(status, 0, err);
  assert.match(err, /^<text>:\d+:\d+: warning: this step matched nothing.*\n( .*\n)+$/);
});

test('a blank node becomes the same IRI in every run', async (context) => {
  const { crawl } = await startWeb(context);
  const friend = async () => about((await crawl('from named :hub')).quads, /friend/)[0];
  assert.match(await friend(), /friend <urn:/);
  assert.equal(await friend(), await friend());
});

test('loaded data are checked as they are selected', async (context) => {
  const { crawl } = await startWeb(context);
  const data = join(folder, 'own.ttl');
  writeFileSync(data, `${HEAD}:me :link "a", [], 5, :b .`);
  const { fetched } = await crawl('select $x where :me :link $x from named $x', '--data', data);
  assert.equal(fetched, 'b');
});

test("a loop's lookups are under way together, across its iterations", async (context) => {
  const held = [];
  const { crawl } = await startWeb(context, (name, send) => {
    if (!/\d/.test(name)) return false;
    if (held.push(send) === 3) held.forEach((release) => release());
    return true;
  });
  const inner = 'do select $y where graph $x {$x :link $y} from named $y';
  const { err } = await crawl(`from named :hub ${each('$x', LINK)} ${inner}`, '--timeout', '20');
  assert.equal(held.length, 3);
  assert.doesNotMatch(err, /timed out/);
});

// Asked again, its first query would find the links of the documents that came after it.
const SPREADING = `from named :hub { ${each('$g, $s, $x', 'graph $g {$s :link $x}')} }
  select $y where graph :b {:b :next $y} from named :last`;

test('a crawl that was killed resumes, and ends as a whole one does', async (context) => {
  let child;
  const { crawl, options } = await startWeb(
    context,
    (name) => name === 'last' && child && !child.killed && child.kill('SIGKILL'),
  );
  const whole = await crawl(SPREADING);
  const stored = ['--store', join(folder, 'killed.db')];
  const words = ['run', ...options, ...stored, '-e', SPREADING];
  const env = { ...ENVIRONMENT, no_proxy: '*' };
  child = spawn(join(BUILD, 'squallc'), words, { env, stdio: 'ignore' });
  assert.deepEqual(await once(child, 'close'), [null, 'SIGKILL']);
  const resumed = await crawl(`# The same, in other words.\n${SPREADING}`, ...stored);
  assert.match(resumed.fetched, /^(gone )?last$/);
  assert.deepEqual(resumed.quads, whole.quads);
  // The next run is a new crawl, over all that the store has.
  assert.match((await crawl(SPREADING, ...stored)).fetched, /^a1 a2 b1( gone)?$/);
});

test('so does one that met --max-documents', async (context) => {
  const { crawl } = await startWeb(context);
  const stored = ['--store', join(folder, 'limited.db')];
  const cut = await crawl(SPREADING, ...stored, '--max-documents', '3');
  assert.equal(cut.status, 3);
  assert.match(cut.err, /incomplete/);
  const resumed = await crawl(SPREADING, ...stored);
  assert.doesNotMatch(resumed.fetched, /hub|\d/);
  assert.deepEqual(resumed.quads, (await crawl(SPREADING)).quads);
});
