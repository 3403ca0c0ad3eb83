/** The functions of Crystal's Math that JavaScript's lacks. They are good to about 14 digits, not to the last bit. */

const ROOT_PI = Math.sqrt(Math.PI);
const EULER_GAMMA = 0.5772156649015329;

/** A series of positive terms, so nothing cancels. */
function erfSeries(x: number): number {
  let [term, sum] = [x, x];
  for (let n = 1; Math.abs(term) > Math.abs(sum) * 1e-17; n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / ROOT_PI) * Math.exp(-x * x) * sum;
}

/** Laplace's continued fraction, for x of 1 or more. */
function erfcFraction(x: number): number {
  let tail = x;
  for (let n = 250; n > 0; n--) tail = x + n / 2 / tail;
  return Math.exp(-x * x) / ROOT_PI / tail;
}

export const erf = (x: number): number => (Math.abs(x) < 1 ? erfSeries(x) : Math.sign(x) * (1 - erfcFraction(Math.abs(x))));

export const erfc = (x: number): number => (x >= 1 ? erfcFraction(x) : 1 - erf(x));

const STIRLING_FROM = 12;
const STIRLING_TERMS = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];

const stirlingCorrection = (x: number): number => STIRLING_TERMS.reduceRight((sum, term) => sum / (x * x) + term, 0) / x;

const sinPi = (x: number): number => Math.sin(Math.PI * (x - Math.round(x))) * (Math.round(x) % 2 === 0 ? 1 : -1);

export function gamma(x: number): number {
  if (x === 0) return 1 / x;
  if (x > 172) return Infinity;
  if (!Number.isFinite(x) || (x < 0 && Number.isInteger(x))) return NaN;
  if (x < 0) return Math.PI / (sinPi(x) * gamma(1 - x));
  if (Number.isInteger(x)) return x === 1 ? 1 : (x - 1) * gamma(x - 1);
  if (x < STIRLING_FROM) return gamma(x + 1) / x;
  const root = x ** (x / 2 - 0.25);
  return Math.sqrt(2 * Math.PI) * root * Math.exp(-x) * root * Math.exp(stirlingCorrection(x));
}

export function logGamma(x: number): number {
  if (Math.abs(x) === Infinity || (x <= 0 && Number.isInteger(x))) return Infinity;
  if (x < -STIRLING_FROM) return Math.log(Math.PI / Math.abs(sinPi(x))) - logGamma(1 - x);
  if (x < STIRLING_FROM) return Math.log(Math.abs(gamma(x)));
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + stirlingCorrection(x);
}

/** Past this, Hankel's expansion gives orders 0 and 1 to full precision. */
const HANKEL_FROM = 25;

function hankel(order: number, x: number): { j: number; y: number } {
  let [p, q, term] = [0, 0, 1];
  for (let k = 0; k < 40; k++) {
    if (k % 2 === 0) p += k % 4 === 0 ? term : -term;
    else q += k % 4 === 1 ? term : -term;
    term *= (4 * order * order - (2 * k + 1) ** 2) / ((k + 1) * 8 * x);
  }
  const [phase, scale] = [x - (order / 2 + 0.25) * Math.PI, Math.sqrt(2 / (Math.PI * x))];
  return { j: scale * (p * Math.cos(phase) - q * Math.sin(phase)), y: scale * (p * Math.sin(phase) + q * Math.cos(phase)) };
}

/** J of every order up to a little past `order`, by Miller's downward recurrence. */
function besselTable(order: number, x: number): number[] {
  const top = Math.ceil(Math.max(order, x) + 40 + 10 * Math.cbrt(x));
  const table = new Array<number>(top + 2).fill(0);
  table[top] = 1;
  for (let n = top; n > 0; n--) {
    table[n - 1] = ((2 * n) / x) * table[n] - table[n + 1];
    const size = Math.abs(table[n - 1]);
    if (size > 1e100) for (let above = n - 1; above <= top; above++) table[above] /= size;
  }
  const total = table.reduce((sum, value, n) => (n % 2 === 0 ? sum + 2 * value : sum), -table[0]);
  return table.map((value) => value / total);
}

function recurUpward(order: number, x: number, zeroth: number, first: number): number {
  let [below, current] = [zeroth, first];
  for (let n = 1; n < order && Number.isFinite(current); n++) [below, current] = [current, ((2 * n) / x) * current - below];
  return order === 0 ? zeroth : current;
}

export function besselJ(order: number, x: number): number {
  if (order < 0 || x < 0) return besselJ(Math.abs(order), Math.abs(x)) * (order % 2 !== 0 && order < 0 !== x < 0 ? -1 : 1);
  if (Number.isNaN(x)) return x;
  if (x === Infinity || order > 2 * x + 1000) return 0;
  if (x < 1e-9) return (x / 2) ** order / gamma(order + 1);
  return x > HANKEL_FROM && x > order ? recurUpward(order, x, hankel(0, x).j, hankel(1, x).j) : besselTable(order, x)[order];
}

/** Orders 0 and 1 come from Neumann's series in J. */
export function besselY(order: number, x: number): number {
  if (order < 0) return besselY(-order, x) * (order % 2 === 0 ? 1 : -1);
  if (!(x > 0 && x < Infinity)) return x === 0 ? -Infinity : x === Infinity ? 0 : NaN;
  if (x > HANKEL_FROM) return recurUpward(order, x, hankel(0, x).y, hankel(1, x).y);
  const j = x < 1e-9 ? [1, x / 2] : besselTable(0, x);
  const logarithm = Math.log(x / 2) + EULER_GAMMA;
  let [zeroth, first] = [logarithm * j[0], logarithm * j[1] - j[0] / x];
  for (let k = 1; 2 * k + 1 < j.length; k++) {
    const weight = (k % 2 === 0 ? 1 : -1) / k;
    zeroth -= 2 * weight * j[2 * k];
    first += weight * (j[2 * k - 1] - j[2 * k + 1]);
  }
  return recurUpward(order, x, (2 / Math.PI) * zeroth, (2 / Math.PI) * first);
}
