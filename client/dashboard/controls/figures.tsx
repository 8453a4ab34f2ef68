import type { VNode } from "preact";

type Figure = readonly [name: string, value: string, className?: string];

export function Figures({ figures, small }: { figures: readonly Figure[]; small?: boolean }): VNode {
  return (
    <dl class={small ? "figures small" : "figures"}>
      {figures.map(([name, value, className]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd class={className}>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
