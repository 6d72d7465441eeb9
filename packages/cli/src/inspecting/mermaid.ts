import type { Inspection } from '@vernal/starter-actuator';

/** The application's beans and all that they depend on. An arrow reads "depends on". */
export function mermaidGraph({ beans }: Inspection): string {
  const byName = new Map(beans.map((bean) => [bean.name, bean]));
  const drawn = new Set(beans.filter(({ isLibrary }) => !isLibrary).map(({ name }) => name));
  for (const name of drawn) for (const needed of byName.get(name)?.dependencies ?? []) drawn.add(needed);

  // A bean's name may be any text, and a node's may not.
  const ids = new Map([...drawn].map((name, index) => [name, `b${index}`]));
  const label = (name: string): string => name.replace(/[^\p{L}\d_. -]/gu, (sign) => `#${sign.codePointAt(0)};`);
  const nodes = [...ids].map(([name, id]) => `  ${id}["${label(name)}"]`);
  const edges = [...ids].flatMap(([name, id]) =>
    (byName.get(name)?.dependencies ?? []).map((needed) => `  ${id} --> ${ids.get(needed)}`),
  );
  return ['flowchart LR', ...nodes, ...edges].join('\n');
}
