//! Arithmetic in the small binary fields that the codes use.

/// GF(2ⁿ) for n up to 8, by logarithm tables.
#[derive(Debug)]
pub struct Field {
    /// The number of non-zero elements.
    order: usize,
    /// Powers of α, repeated so that the sum of two logarithms needs no reduction.
    powers: [u8; 512],
    logarithms: [u8; 256],
}

/// The field of QR, HCC2D and HCC2DST.
pub static QR_FIELD: Field = Field::new(0x11D);
pub(crate) static HAN_XIN_FIELD: Field = Field::new(0x163);
pub(crate) static NIBBLE_FIELD: Field = Field::new(0x13);

impl Field {
    const fn new(polynomial: usize) -> Field {
        let size = 1 << polynomial.ilog2();
        let mut field = Field { order: size - 1, powers: [0; 512], logarithms: [0; 256] };
        let (mut exponent, mut value) = (0, 1);
        while exponent < field.powers.len() {
            field.powers[exponent] = value as u8;
            field.logarithms[value] = (exponent % field.order) as u8;
            value <<= 1;
            if value >= size {
                value ^= polynomial;
            }
            exponent += 1;
        }
        field
    }

    /// α to the power of `exponent`.
    pub fn power(&self, exponent: usize) -> u8 {
        self.powers[exponent % self.order]
    }

    #[inline]
    pub fn multiply(&self, left: u8, right: u8) -> u8 {
        if left == 0 || right == 0 { 0 } else { self.powers[self.logarithm(left) + self.logarithm(right)] }
    }

    /// One over `value`, which must not be zero.
    #[inline]
    pub fn invert(&self, value: u8) -> u8 {
        self.powers[self.order - self.logarithm(value)]
    }

    #[inline]
    fn logarithm(&self, value: u8) -> usize {
        self.logarithms[usize::from(value)].into()
    }

    /// The value at `x` of a polynomial given highest coefficient first.
    pub(crate) fn evaluate<'a>(&self, coefficients: impl Iterator<Item = &'a u8>, x: u8) -> u8 {
        coefficients.fold(0, |sum, coefficient| self.multiply(sum, x) ^ coefficient)
    }

    /// Its values at the first `count` powers of α (Chien's search). It goes term by term, so that no
    /// multiplication waits for the one before.
    pub(crate) fn evaluate_at_powers(&self, coefficients: &[u8], count: usize) -> Vec<u8> {
        let mut values = vec![0; count];
        for (degree, &coefficient) in coefficients.iter().rev().enumerate().filter(|(_, own)| **own != 0) {
            let (mut exponent, step) = (self.logarithm(coefficient), degree % self.order);
            for value in &mut values {
                *value ^= self.powers[exponent];
                exponent = (exponent + step).min((exponent + step).wrapping_sub(self.order));
            }
        }
        values
    }

    /// The product of (1 + root·x) over `roots`, lowest coefficient first. Read highest first, the
    /// same coefficients are the product of (x + root).
    pub(crate) fn with_roots(&self, roots: impl Iterator<Item = u8>) -> Vec<u8> {
        let mut product = vec![1];
        for root in roots {
            product.push(0);
            for index in (1..product.len()).rev() {
                product[index] ^= self.multiply(product[index - 1], root);
            }
        }
        product
    }
}
