//! Quotients, roots and splits, checked by multiplying back.

use super::random::{for_seeds, poly};
use crate::algebra::factor::{exact_quotient, split, square_root};

#[test]
fn quotients_and_roots_undo_products() {
    for_seeds(1000, |random| {
        let [a, b] = [(); 2].map(|()| poly(random, 3, 3));
        let product = &a * &b;
        assert_eq!(
            exact_quotient(&product, &b),
            (!b.is_zero()).then(|| a.clone())
        );
        let root = square_root(&(&a * &a)).unwrap();
        assert!(root == a || root == -&a);

        if !b.is_constant() {
            assert_eq!(exact_quotient(&product.plus(1), &b), None);
            assert_eq!(square_root(&(&b * &b).plus(1)), None);
        }
    });
}

#[test]
fn a_split_multiplies_back() {
    let mut splits_seen = 0;
    for_seeds(1000, |random| {
        let whole = &poly(random, 3, 2) * &poly(random, 3, 2);
        if let Some((a, b)) = split(&whole) {
            assert!(!a.is_constant() && !b.is_constant());
            assert_eq!(&a * &b, whole);
            splits_seen += 1;
        }
    });
    assert!(splits_seen > 300, "{splits_seen}");
}

#[test]
fn every_product_of_two_linear_factors_is_split() {
    for_seeds(1000, |random| {
        let [a, b] = [(); 2].map(|()| poly(random, 3, 1));
        let is_proper = !a.is_constant() && !b.is_constant();
        assert_eq!(split(&(&a * &b)).is_some(), is_proper, "{a:?} {b:?}");
    });
}
