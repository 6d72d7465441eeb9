import { Component } from '@vernal/boot';

@Component()
export class Axle {}
