// Starts `squallc lsp`, and offers the preview.
import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { LANGUAGES, Preview } from './preview';

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const command = vscode.workspace.getConfiguration('squallc').get('path', 'squallc');
  const projectFiles = vscode.workspace.createFileSystemWatcher('**/squallc.conf');
  const started = new LanguageClient(
    'squallc',
    { command, args: ['lsp'] },
    {
      documentSelector: LANGUAGES.map((language) => ({ language })),
      synchronize: { fileEvents: projectFiles },
    },
  );
  client = started;
  await started.start();
  const preview = new Preview((method, parameters) => started.sendRequest(method, parameters));
  context.subscriptions.push(
    projectFiles,
    preview,
    vscode.commands.registerCommand('squallc.preview', () => preview.open()),
  );
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
