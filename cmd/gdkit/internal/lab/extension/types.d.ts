// As much of JupyterLab 4's interface as the extension uses.

interface Signal<T> {
  connect(slot: (sender: unknown, args: T) => unknown): void;
}

interface Context {
  path: string;
  ready: Promise<void>;
  model: { getMetadata?(key: "kernelspec"): { language?: string } | undefined };
}

interface Widget {
  node: HTMLElement;
  isDisposed: boolean;
  context?: Context;
}

interface NotebookPanel extends Widget {
  context: Context;
  content: { setFragment(fragment: string): Promise<void> };
}

interface Entry {
  name: string;
  path: string;
  last_modified: string;
}

interface App {
  restored: Promise<void>;
  shell: {
    currentWidget: Widget | null;
    currentChanged: Signal<unknown>;
    widgets(area: string): Iterable<Widget>;
  };
  commands: {
    execute(id: string, args: object): Promise<unknown>;
    commandExecuted: Signal<{
      id: string;
      args: Record<string, unknown>;
      result: Promise<unknown>;
    }>;
  };
  serviceManager: { contents: { get(folder: string): Promise<{ content: Entry[] }> } };
}

interface Window {
  _JUPYTERLAB?: Record<string, object>;
}
