import { window } from 'vscode';
import { withoutLinks } from '../../language-server/protocol.js';

/** A notification shows backticks as they are. */
export function asPlainText(message: string): string {
  return withoutLinks(message).replace(/`([^`]*)`/g, '“$1”');
}

export function showError(error: unknown): void {
  void window.showErrorMessage(asPlainText((error as Error).message));
}

export function askForModel(): void {
  void window.showInformationMessage('Open an .mdp model first.');
}
