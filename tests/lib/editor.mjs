// A client of `squallc lsp`.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BUILD, ENVIRONMENT } from './squallc.mjs';

export const frame = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;

// JavaScript's strings count UTF-16 units, as the protocol does.
export function positionOf(text, index) {
  const lines = text.slice(0, index).split(/\r\n|\r|\n/);
  return { line: lines.length - 1, character: lines.at(-1).length };
}

export function indexOf(text, { line, character }) {
  const ends = [...text.matchAll(/\r\n|\r|\n/g)].map((it) => it.index + it[0].length);
  return (line ? ends[line - 1] : 0) + character;
}

export const textIn = (text, { start, end }) =>
  text.slice(indexOf(text, start), indexOf(text, end));

export class Server extends EventEmitter {
  #input = Buffer.alloc(0);
  #requestCount = 0;
  log = '';

  constructor(args = []) {
    super();
    this.process = spawn(join(BUILD, 'squallc'), ['lsp', ...args], { env: ENVIRONMENT });
    this.process.stdout.on('data', (bytes) => this.#take(bytes));
    this.process.stderr.on('data', (bytes) => (this.log += bytes));
    this.status = once(this.process, 'close').then(([status]) => status);
    this.status.then((status) => this.emit('gone', `the server left with ${status}: ${this.log}`));
  }

  static async start(args) {
    const server = new Server(args);
    ({ capabilities: server.capabilities } = await server.request('initialize', {}));
    return server;
  }

  #take(bytes) {
    this.#input = Buffer.concat([this.#input, bytes]);
    for (;;) {
      const header = /^Content-Length: (\d+)\r\n\r\n/.exec(this.#input.subarray(0, 64));
      const end = header ? header[0].length + Number(header[1]) : Infinity;
      if (this.#input.length < end) return;
      const message = JSON.parse(this.#input.subarray(header[0].length, end));
      this.#input = this.#input.subarray(end);
      this.emit('message', message);
    }
  }

  // The next message that passes the test.
  next(isWanted) {
    return new Promise((resolve, reject) => {
      const fail = (reason) => reject(new Error(reason));
      const listen = (message) => {
        if (!isWanted(message)) return;
        this.off('message', listen).off('gone', fail);
        resolve(message);
      };
      this.on('message', listen).once('gone', fail);
    });
  }

  notify(method, params, id) {
    this.process.stdin.write(frame(JSON.stringify({ jsonrpc: '2.0', id, method, params })));
  }

  async request(method, params) {
    const id = ++this.#requestCount;
    this.notify(method, params, id);
    const { result, error } = await this.next((message) => message.id === id);
    if (error) throw Object.assign(new Error(error.message), error);
    return result;
  }

  async open(path, text, languageId = '') {
    const document = new Document(this, pathToFileURL(path).href, text);
    const textDocument = { uri: document.uri, version: 1, languageId, text };
    await document.send('textDocument/didOpen', { textDocument });
    return document;
  }

  async stop() {
    await this.request('shutdown');
    this.notify('exit');
    assert.equal(await this.status, 0, this.log);
  }
}

class Document {
  version = 1;

  constructor(server, uri, text) {
    Object.assign(this, { server, uri, text });
  }

  // Waits for the diagnostics that follow.
  async send(method, params) {
    this.server.notify(method, params);
    const published = await this.server.next(
      (it) => it.params?.uri === this.uri && it.params.version === this.version,
    );
    this.diagnostics = published.params.diagnostics;
  }

  edit(range, text) {
    const [start, end] = [range.start, range.end].map((position) => indexOf(this.text, position));
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
    const textDocument = { uri: this.uri, version: ++this.version };
    return this.send('textDocument/didChange', { textDocument, contentChanges: [{ range, text }] });
  }

  replace(start, end, text) {
    return this.edit(
      { start: positionOf(this.text, start), end: positionOf(this.text, end) },
      text,
    );
  }

  request(method, params) {
    return this.server.request(method, { textDocument: { uri: this.uri }, ...params });
  }

  at(index, method) {
    return this.request(method, { position: positionOf(this.text, index) });
  }
}
