export interface JsonSchema {
  readonly [keyword: string]: unknown;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
}

export type Side = 'input' | 'output';

/** One use of a schema that is referred to. The same name may come with every route, and for both sides. */
interface Definition {
  readonly name: string;
  readonly side: Side;
  body: JsonSchema;
}

// Until all are known, a reference is to a position in the list.
const PENDING = /"#pending\/(\d+)"/g;

/** The schemas that a document refers to. Each is listed once, under its name. */
export class Components {
  readonly #definitions: Definition[] = [];

  /** A reference counts from the root of the document, so what a schema refers to moves out of it. */
  hoist({ $schema, $defs = {}, ...schema }: JsonSchema, side: Side): JsonSchema {
    const found = Object.entries($defs as Record<string, JsonSchema>).map(([name, body]) => ({
      pointer: `#/$defs/${name}`,
      name,
      body,
    }));
    const isRecursive = JSON.stringify([schema, $defs]).includes('"$ref":"#"');
    if (isRecursive)
      found.push({ pointer: '#', name: typeof schema.title === 'string' ? schema.title : '__', body: schema });
    const positions = new Map(
      found.map(({ pointer }, index) => [pointer, `#pending/${this.#definitions.length + index}`]),
    );
    const find = (pointer: string): string | undefined =>
      positions.get(pointer) ?? positions.get(decodeURI(pointer).replaceAll('~1', '/').replaceAll('~0', '~'));
    const relink = (body: JsonSchema): JsonSchema =>
      JSON.parse(JSON.stringify(body), (key, value: unknown) =>
        key === '$ref' && typeof value === 'string' ? (find(value) ?? value) : value,
      ) as JsonSchema;
    for (const { name, body } of found) {
      this.#definitions.push({
        name: name.startsWith('__') ? 'Schema' : name.replace(/[^\w.-]+/g, '_'),
        side,
        body: relink(body),
      });
    }
    return isRecursive ? { $ref: positions.get('#') } : relink(schema);
  }

  /** What a schema stands for, if it is a reference. */
  resolve(schema: JsonSchema): JsonSchema {
    const body = this.#definitions[Number(/^#pending\/(\d+)$/.exec(String(schema.$ref))?.[1])]?.body;
    return body && body !== schema ? this.resolve(body) : schema;
  }

  /**
   * Names the definitions that `users` refers to, and points its references at them. A schema that takes other
   * values than it gives, as one with a default does, is there a second time, with `Input` after its name.
   */
  finish<T>(users: T, taken: readonly string[]): { users: T; schemas: Record<string, JsonSchema> } {
    const kinds = this.#kinds();
    const used = new Set<number>();
    const visit = (value: unknown): void => {
      for (const [, position] of JSON.stringify(value).matchAll(PENDING)) {
        if (!used.has(Number(position))) visit(this.#definitions[[...used.add(Number(position))].at(-1)!]!.body);
      }
    };
    visit(users);
    const [inputs, outputs] = (['input', 'output'] as const).map((side) =>
      [...used].filter((at) => this.#definitions[at]!.side === side),
    );
    const names = new Map<number, string>();
    const claimed = new Set(taken);
    for (const at of [...outputs!, ...inputs!]) {
      if (names.has(kinds[at]!)) continue;
      const { name, side } = this.#definitions[at]!;
      const isOfOutput = side === 'input' && outputs!.some((other) => this.#definitions[other]!.name === name);
      const stem = isOfOutput ? `${name}Input` : name;
      let free = stem;
      for (let count = 2; claimed.has(free); count++) free = `${stem}${count}`;
      claimed.add(free);
      names.set(kinds[at]!, free);
    }
    const link = <V>(value: V): V =>
      JSON.parse(
        JSON.stringify(value).replace(
          PENDING,
          (_, at: string) => `"#/components/schemas/${names.get(kinds[Number(at)]!)}"`,
        ),
      ) as V;
    // Where both sides are one, the input says rightly whether unknown keys are refused.
    const entries = [...outputs!, ...inputs!].map(
      (at) => [names.get(kinds[at]!)!, link(this.#definitions[at]!.body)] as const,
    );
    return { users: link(users), schemas: Object.fromEntries(entries) };
  }

  /** A number for each definition, which is the same for two that say the same, also through what they refer to. */
  #kinds(): number[] {
    const texts = this.#definitions.map(({ name, body }) =>
      JSON.stringify([name, body], (key, value: unknown) =>
        key === 'additionalProperties' && value === false ? undefined : value,
      ),
    );
    for (let kinds = texts.map(() => 0), count = 0; ;) {
      const seen = new Map<string, number>();
      kinds = texts.map((text, at) => {
        const signature = text.replace(PENDING, (_, other: string) => String(kinds[Number(other)]));
        return seen.get(signature) ?? seen.set(signature, at).get(signature)!;
      });
      if (seen.size === count) return kinds;
      count = seen.size;
    }
  }
}
