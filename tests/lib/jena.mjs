// Debian's Jena as a second judge. It starts slowly, so it takes a batch of requests.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import oxigraph from 'oxigraph';
import { kindOf, rowsOfJson, rowsOfQuads } from './answers.mjs';
import { ROOT, scratchFolder } from './squallc.mjs';

const JARS = '/usr/share/java';
const WANTED =
  /^(jena-.*|commons-(lang3|io|codec|csv|compress|logging)|slf4j-(api|nop)|gson|guava|dexx.*|(lib)?thrift.*|protobuf.*|http(client|core).*|jsonld.*|titanium.*|jakarta.json.*|jackson-.*)\.jar$/;

// Debian's Jena looks for the messages of its copy of Xerces where that library keeps them.
function xercesMessages() {
  const folder = scratchFolder();
  execFileSync('jar', ['xf', join(JARS, 'jena-core.jar'), 'org/apache/jena/ext/xerces'], {
    cwd: folder,
  });
  return join(folder, 'org/apache/jena/ext');
}

// Each request is { sparql, quads }. A request that Jena refuses gives its message as its one row.
export function askJena(requests) {
  const encode = (text) => Buffer.from(text).toString('base64');
  const lines = requests.map(({ sparql, quads }) =>
    [kindOf(sparql), encode(quads.map((quad) => `${quad} .\n`).join('')), encode(sparql)].join(
      '\t',
    ),
  );
  const jars = readdirSync(JARS)
    .filter((name) => WANTED.test(name))
    .map((name) => join(JARS, name))
    .filter(existsSync);
  const options = ['-XX:TieredStopAtLevel=1', '-cp', [...jars, xercesMessages()].join(':')];
  const out = execFileSync('java', [...options, join(ROOT, 'tests/lib/Judge.java')], {
    input: lines.join('\n'),
    maxBuffer: 1 << 30,
  });
  return out
    .toString()
    .split('\n')
    .slice(0, -1)
    .map((line, index) => {
      const text = Buffer.from(line, 'base64').toString();
      if (text.startsWith('!')) return [text];
      return kindOf(requests[index].sparql) === 'table'
        ? rowsOfJson(JSON.parse(text))
        : rowsOfQuads(oxigraph.parse(text, { format: 'application/n-quads' }));
    });
}
