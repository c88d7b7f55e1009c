import { defineType, t } from 'jsonex';
import { saves } from './saving-cases.js';

class Shape {
  size = 1;
}
class Circle extends Shape {}
class Star extends Shape {}
defineType(Shape, { name: 'shape' });
defineType(Circle, { name: 'circle' });
defineType(Star, { name: 'star' });

const type = t.object({
  g: t.optional(Shape),
  l: t.optional(t.array(Shape)),
  n: t.optional(Number),
});
const circle = { $type: 'circle', size: 1 };
const star = { $type: 'star', size: 1 };

// prettier-ignore
describe('saving a subclass with the same members as the old value', () => {
  saves([
    ['writes the name that a form gives', 'g {$type: circle, size: 1}', { g: star }, 'g {$type: star, size: 1}'],
    ["writes an instance's name", 'g {$type: circle, size: 1}', { g: new Star() }, 'g {$type: star, size: 1}'],
    ['writes the name in the place of none', 'g {size: 1}', { g: star }, "g {size: 1, $type: \"star\"}"],
    ['writes the name of one item', 'l: [{$type: circle, size: 1}, {size: 2}]', { l: [star, { size: 2 }] }, 'l: [{$type: "star", size: 1}, {size: 2}]'],
    ['writes nothing for the same class', '', { l: [new Circle()] }, '', { base: 'l: [{$type: circle}]' }],
    ['writes nothing for no name', '', { l: [{ size: 1 }] }, '', { base: 'l: [{$type: circle}]' }],
    ["writes nothing for a file's name of the declared class", '', { l: [{ $type: 'shape', size: 1 }] }, '', { base: 'l: [{$type: shape}]' }],
    ['writes the name in an invalid config', 'n: x, g {$type: circle, size: 1}', { n: 1, g: star }, 'n: 1, g {$type: star, size: 1}'],
    ['keeps the name in an invalid config', 'n: x, g {$type: circle, size: 1}', { n: 1, g: circle }, 'n: 1, g {$type: circle, size: 1}'],
  ], { type });
});
