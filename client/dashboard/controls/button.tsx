import type { ButtonHTMLAttributes, VNode } from "preact";
import { type SHORTCUTS, shortcut } from "./shortcuts.ts";

interface ButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  readonly shortcut?: keyof typeof SHORTCUTS;
  /** Why it cannot be used now. This disables it, and is shown in place of its title. */
  readonly obstacle?: string;
}

export function Button({ shortcut: name, obstacle, ...attributes }: ButtonProps): VNode {
  const blocked = obstacle !== undefined && { title: obstacle, disabled: true };
  return <button type="button" {...(name && shortcut(name))} {...attributes} {...blocked} />;
}
