import { Component } from '@vernal/boot';
import { Bogie } from './index.js';

@Component({ inject: [Bogie] })
export class Cart {
  constructor(readonly bogie: Bogie) {}
}
