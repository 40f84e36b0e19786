//! The cheapest way to give each character a mode, by the Viterbi algorithm.

/// The states of a segment encoder, and what moving between them costs in bits.
pub(crate) trait Costs {
    type State: Copy + 'static;
    const STATES: &'static [Self::State];

    /// Whether `state` can hold the character at `index`.
    fn holds(&self, state: Self::State, index: usize) -> bool;

    /// The cost of writing that character and arriving in `next`, or `None` if that cannot follow `previous`.
    fn step(&self, previous: Option<Self::State>, next: Self::State, index: usize) -> Option<usize>;
}

/// The state after each of `length` characters. Some state must hold every character.
pub(crate) fn shortest_path<C: Costs>(costs: &C, length: usize) -> Vec<C::State> {
    let count = C::STATES.len();
    let mut came_from = vec![0; length * count];
    // (state, bits so far) of every state that can hold the latest character.
    let mut reached: Vec<(Option<usize>, usize)> = vec![(None, 0)];
    let mut next_reached = Vec::with_capacity(count);
    for index in 0..length {
        for (next, &state) in C::STATES.iter().enumerate().filter(|&(_, &state)| costs.holds(state, index)) {
            let ways = reached.iter().filter_map(|&(previous, bits)| {
                Some((
                    bits + costs.step(previous.map(|previous| C::STATES[previous]), state, index)?,
                    previous,
                ))
            });
            if let Some((bits, previous)) = ways.min() {
                came_from[index * count + next] = previous.unwrap_or(0) as u8;
                next_reached.push((Some(next), bits));
            }
        }
        std::mem::swap(&mut reached, &mut next_reached);
        next_reached.clear();
    }

    let mut state = reached.iter().min_by_key(|(_, bits)| bits).and_then(|&(state, _)| state).unwrap_or(0);
    let mut path = Vec::with_capacity(length);
    for row in came_from.chunks(count).rev() {
        path.push(C::STATES[state]);
        state = row[state].into();
    }
    path.reverse();
    path
}

/// Joins neighbouring characters that have the same mode.
pub(crate) fn segments<'a, M: Copy + PartialEq>(
    modes: impl Iterator<Item = M>,
    characters: &'a [&'a [u8]],
) -> Vec<(M, &'a [&'a [u8]])> {
    let modes: Vec<M> = modes.collect();
    let mut rest = characters;
    let take = |run: &[M]| Some((run[0], rest.split_off(..run.len())?));
    modes.chunk_by(|a, b| a == b).filter_map(take).collect()
}

/// The number that up to three ASCII digits spell.
pub(crate) fn decimal(digits: &[u8]) -> u32 {
    digits.iter().fold(0, |value, digit| value * 10 + u32::from(digit - b'0'))
}
