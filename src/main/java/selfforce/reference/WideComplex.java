package selfforce.reference;

import org.apache.commons.math3.complex.Complex;

/** A complex number of about 32 digits. */
record WideComplex(Wide re, Wide im) {
  static final WideComplex ZERO = real(Wide.ZERO);
  static final WideComplex ONE = real(Wide.ONE);

  static WideComplex real(Wide value) {
    return new WideComplex(value, Wide.ZERO);
  }

  static WideComplex imaginary(Wide value) {
    return new WideComplex(Wide.ZERO, value);
  }

  WideComplex plus(WideComplex other) {
    return new WideComplex(re.plus(other.re), im.plus(other.im));
  }

  WideComplex minus(WideComplex other) {
    return new WideComplex(re.minus(other.re), im.minus(other.im));
  }

  WideComplex times(Wide factor) {
    return new WideComplex(re.times(factor), im.times(factor));
  }

  WideComplex times(WideComplex other) {
    return new WideComplex(
        re.times(other.re).minus(im.times(other.im)), re.times(other.im).plus(im.times(other.re)));
  }

  WideComplex over(WideComplex divisor) {
    Wide norm = divisor.re.times(divisor.re).plus(divisor.im.times(divisor.im));
    return times(new WideComplex(divisor.re.over(norm), divisor.im.times(-1).over(norm)));
  }

  /** Within √2 of the modulus, which serves to end a series. */
  double size() {
    return Math.abs(re.high()) + Math.abs(im.high());
  }

  Complex rounded() {
    return new Complex(re.high(), im.high());
  }
}
