// The module that `cargo xtask web` writes beside the page.

export default function init(): Promise<unknown>;

export class Engine {
  ask(question: string): string;
}
