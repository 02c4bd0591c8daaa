// A document beside the source that shows its SPARQL, and marks what the cursor's phrase made.
import * as vscode from 'vscode';
import type { Range } from 'vscode-languageclient';

export const LANGUAGES = ['squall', 'sparql', 'ldscript', 'ldql', 'crawl', 'ldl'];

type Answer = { text: string; phrase: Range | null; patterns: Range[] } | { error: string };
type Ask = (method: string, parameters: object) => Promise<Answer>;

const rangeOf = ({ start, end }: Range) =>
  new vscode.Range(start.line, start.character, end.line, end.character);

export class Preview implements vscode.TextDocumentContentProvider {
  private readonly uri = vscode.Uri.parse('squallc:SPARQL.squallc-preview');
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly mark = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.findMatchHighlightBackground'),
  });
  private readonly subscriptions: vscode.Disposable[];
  private sparql = '';
  private error = '';
  private patterns: vscode.Range[] = [];
  private requestCount = 0;

  readonly onDidChange = this.changes.event;

  constructor(private readonly ask: Ask) {
    this.subscriptions = [
      this.changes,
      this.mark,
      vscode.workspace.registerTextDocumentContentProvider(this.uri.scheme, this),
      vscode.window.onDidChangeActiveTextEditor(() => this.refresh()),
      vscode.window.onDidChangeTextEditorSelection(() => this.refresh()),
      vscode.workspace.onDidChangeTextDocument(({ document }) =>
        this.isPreview(document) ? this.decorate() : this.refresh(),
      ),
    ];
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  // While the source is wrong, the last good SPARQL stays, with the error under it.
  provideTextDocumentContent(): string {
    return this.error ? `${this.sparql}\n# ${this.error}\n` : this.sparql;
  }

  async open(): Promise<void> {
    const options = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: false };
    await vscode.window.showTextDocument(this.uri, options);
    await this.refresh();
  }

  private isPreview(document: vscode.TextDocument): boolean {
    return document.uri.scheme === this.uri.scheme;
  }

  private editors(): vscode.TextEditor[] {
    return vscode.window.visibleTextEditors.filter(({ document }) => this.isPreview(document));
  }

  private decorate(): void {
    for (const editor of this.editors()) {
      editor.setDecorations(this.mark, this.patterns);
      if (this.patterns.length) editor.revealRange(this.patterns[0]);
    }
  }

  private async refresh(): Promise<void> {
    const source = vscode.window.activeTextEditor;
    if (!source || !LANGUAGES.includes(source.document.languageId) || !this.editors().length)
      return;
    const number = ++this.requestCount;
    const { line, character } = source.selection.active;
    const answer = await this.ask('squallc/preview', {
      textDocument: { uri: source.document.uri.toString() },
      position: { line, character },
    }).catch((failure: Error) => ({ error: failure.message }));
    if (number === this.requestCount) this.show(answer, source);
  }

  private show(answer: Answer, source: vscode.TextEditor): void {
    const shown = 'error' in answer ? { text: this.sparql, phrase: null, patterns: [] } : answer;
    this.error = 'error' in answer ? answer.error : '';
    this.sparql = shown.text;
    this.patterns = shown.patterns.map(rangeOf);
    source.setDecorations(this.mark, shown.phrase ? [rangeOf(shown.phrase)] : []);
    this.changes.fire(this.uri);
    this.decorate();
  }
}
