/** A link is a stored format: users bookmark and share it. Add keys freely, and never change what one means. */
const version = "1";

export const views = ["start", "around", "map", "paths", "facets", "query"] as const;
export type View = (typeof views)[number];

/** New values by key. Undefined, an empty text and an empty list remove the key. */
export type Changes = Record<string, string | number | readonly string[] | undefined>;

/** The keys that stay when the view changes. */
const preferenceKeys = ["lang", "graph", "colour", "source", "same-as", "table"];

/** The keys of what is selected, of which there is one thing at a time. */
export const noSelection: Changes = { node: undefined, edge: undefined, group: undefined };

/** What the user did to one answer, which means nothing for the next. */
const noEdits: Changes = {
  ...noSelection,
  open: undefined,
  grow: undefined,
  pick: undefined,
  hide: undefined,
  path: undefined,
};

/** The whole state of the page, as it stands after the `#` of its address. */
export class Link {
  private constructor(private readonly values: URLSearchParams) {}

  static parse(hash: string): Link {
    return new Link(new URLSearchParams(hash.replace(/^#/, "")));
  }

  get view(): View {
    return this.choice("view", views);
  }

  /** Whether a later release made it, so that it may say things that this one cannot read. */
  get isNewer(): boolean {
    return (this.values.get("v") ?? version) !== version;
  }

  get href(): string {
    const rest = [...this.values].filter(([key]) => key !== "v" && key !== "view");
    const text = new URLSearchParams([["v", version], ["view", this.view], ...rest]).toString();
    return `#${text.replaceAll("%3A", ":").replaceAll("%2F", "/")}`;
  }

  get(key: string): string {
    return this.values.get(key) ?? "";
  }

  all(key: string): string[] {
    return this.values.getAll(key);
  }

  isOn(key: string): boolean {
    return this.get(key) === "true";
  }

  number(key: string, byDefault: number): number {
    const value = Number.parseFloat(this.get(key));
    return Number.isFinite(value) ? value : byDefault;
  }

  /** The key's value if it is among the choices, else the first of them. */
  choice<T extends string>(key: string, choices: readonly [T, ...T[]]): T {
    return choices.find((choice) => choice === this.get(key)) ?? choices[0];
  }

  with(changes: Changes): Link {
    const values = new URLSearchParams(this.values);
    for (const [key, value] of Object.entries(changes)) {
      values.delete(key);
      const items = [value ?? []].flat().filter((item) => item !== "");
      for (const item of items) {
        values.append(key, String(item));
      }
    }
    return new Link(values);
  }

  adding(key: string, value: string): Link {
    return this.with({ [key]: [...new Set([...this.all(key), value])] });
  }

  removing(key: string, value: string): Link {
    return this.with({ [key]: this.all(key).filter((other) => other !== value) });
  }

  /** Another question in the same view. */
  asking(changes: Changes): Link {
    return this.with({ ...noEdits, ...changes });
  }

  /** A fresh start in a view, with the same preferences. */
  to(view: View, changes: Changes = {}): Link {
    return Link.parse("").with({ view, ...changes, ...this.preferences() });
  }

  preferences(): Changes {
    return Object.fromEntries(preferenceKeys.map((key) => [key, this.all(key)]));
  }
}
