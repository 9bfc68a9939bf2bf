import type { JSX } from 'preact';
import type { ViewProps } from '../view.js';
import { Simulation } from './simulation.js';
import { Sweep } from './sweep.js';

export function WhatIfView(props: ViewProps): JSX.Element {
  return (
    <>
      <section>
        <h2>Vary a constant</h2>
        <Sweep {...props} />
      </section>
      <section>
        <h2>Simulate {props.own ? 'your' : 'the optimal'} policy</h2>
        <Simulation {...props} />
      </section>
    </>
  );
}
