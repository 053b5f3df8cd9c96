import type { VNode } from 'preact';

export function Brand(): VNode {
  return (
    <span class="brand">
      <svg viewBox="0 0 32 32" aria-hidden="true" stroke-width="4" stroke-linecap="round">
        <rect width="32" height="32" rx="8" fill="#0a6e63" />
        <path d="M8.5 22.5h15M11 16.25h10" stroke="#fff" />
        <path d="M14.5 10h3" stroke="#fcc55c" />
      </svg>
      shortstack
    </span>
  );
}
