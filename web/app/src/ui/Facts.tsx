import { type ComponentChildren, Fragment, type VNode } from "preact";

export type Fact = [string, ComponentChildren];

/** Names with values. Those without a value are left out. */
export function Facts({ of }: { of: Fact[] }): VNode {
  const given = of.filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value || value === 0));
  return (
    <dl class="facts">
      {given.map(([name, value]) => (
        <Fragment key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

interface SectionProps {
  title: string;
  /** What stands at the end of its heading. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Section({ title, aside, children }: SectionProps): VNode {
  return (
    <section class="section" aria-label={title}>
      <header class="row">
        <h3 class="grow">{title}</h3>
        {aside}
      </header>
      {children}
    </section>
  );
}
