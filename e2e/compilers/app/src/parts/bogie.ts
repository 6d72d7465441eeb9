import { Component } from '@vernal/boot';
import { Axle } from './index.js';

@Component({ inject: [Axle] })
export class Bogie {
  constructor(readonly axle: Axle) {}
}
