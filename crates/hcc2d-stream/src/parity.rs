//! Cauchy parity over GF(256): any k of a group's k + m shards give its k data shards.

use hcc2d_spec::galois::QR_FIELD;

/// The weight of one data shard in one of `parity_count` parity shards.
fn coefficient(parity: usize, data: usize, parity_count: usize) -> u8 {
    QR_FIELD.invert((parity ^ (parity_count + data)) as u8)
}

fn add_multiple(sum: &mut [u8], bytes: &[u8], factor: u8) {
    let products: [u8; 256] = std::array::from_fn(|byte| QR_FIELD.multiply(byte as u8, factor));
    sum.iter_mut().zip(bytes).for_each(|(sum, &byte)| *sum ^= products[usize::from(byte)]);
}

/// Parity shard number `parity` of `data`, whose last shard may be short.
pub(crate) fn parity_shard(data: &[u8], shard_size: usize, parity: usize, parity_count: usize) -> Vec<u8> {
    let mut sum = vec![0; shard_size];
    for (index, shard) in data.chunks(shard_size).enumerate() {
        add_multiple(&mut sum, shard, coefficient(parity, index, parity_count));
    }
    sum
}

/// The data shards joined, from at least `data_count` shards of equal size with their distinct indices.
pub(crate) fn restore(shards: &[(usize, Vec<u8>)], data_count: usize, parity_count: usize) -> Vec<u8> {
    let present =
        |index: usize| shards.iter().find(|(known, _)| *known == index).map(|(_, bytes)| &bytes[..]);
    let missing: Vec<usize> = (0..data_count).filter(|&index| present(index).is_none()).collect();

    // Each equation is the weights of the missing shards, then the bytes that they sum to.
    let equation = |(index, bytes): &(usize, Vec<u8>)| {
        let weight = |data: usize| coefficient(index - data_count, data, parity_count);
        let mut row: Vec<u8> =
            missing.iter().map(|&data| weight(data)).chain(bytes.iter().copied()).collect();
        for (data, bytes) in shards.iter().filter(|(index, _)| *index < data_count) {
            add_multiple(&mut row[missing.len()..], bytes, weight(*data));
        }
        row
    };
    let mut rows: Vec<Vec<u8>> =
        shards.iter().filter(|(index, _)| *index >= data_count).take(missing.len()).map(equation).collect();

    // Every square part of a Cauchy matrix is invertible, so no pivot is zero.
    for pivot in 0..rows.len() {
        let mut unit = vec![0; rows[pivot].len()];
        add_multiple(&mut unit, &rows[pivot], QR_FIELD.invert(rows[pivot][pivot]));
        for row in &mut rows {
            let factor = row[pivot];
            add_multiple(row, &unit, factor);
        }
        rows[pivot] = unit;
    }
    let mut solved = rows.iter().map(|row| &row[missing.len()..]);
    (0..data_count).filter_map(|index| present(index).or_else(|| solved.next())).collect::<Vec<_>>().concat()
}
