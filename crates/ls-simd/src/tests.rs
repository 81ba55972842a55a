//! Each operation of each kernel against its definition, lane by lane.

use std::array::from_fn;

use crate::{Kernel, LANES, Simd, Word, transpose, transpose_to_lanes};

/// A fixed stream of well-mixed words (SplitMix64).
fn words() -> impl FnMut() -> u64 {
    let mut state = 0u64;
    move || {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }
}

fn check_lanes<S: Simd>(simd: S, x: [u32; LANES], y: [u32; LANES]) {
    let [a, b] = [simd.load(&x), simd.load(&y)];
    let counts = simd.and(b, simd.splat(31));
    let expect = |vector, lane: &dyn Fn(usize) -> u32| {
        assert_eq!(simd.to_array(vector), from_fn(lane));
    };
    expect(simd.or(a, b), &|i| x[i] | y[i]);
    expect(simd.xor(a, b), &|i| x[i] ^ y[i]);
    expect(simd.without(a, b), &|i| x[i] & !y[i]);
    expect(simd.add(a, b), &|i| x[i].wrapping_add(y[i]));
    expect(simd.min(a, b), &|i| x[i].min(y[i]));
    expect(simd.shift_left(a, counts), &|i| x[i] << (y[i] % 32));
    expect(simd.shift_right(a, counts), &|i| x[i] >> (y[i] % 32));
    expect(simd.shift_all_left(a, y[0] % 32), &|i| x[i] << (y[0] % 32));
    expect(simd.shift_all_right(a, y[0] % 32), &|i| x[i] >> (y[0] % 32));
    expect(simd.count_ones(a), &|i| x[i].count_ones());
    expect(simd.if_disjoint([a, b], a, b), &|i| if x[i] & y[i] == 0 { x[i] } else { y[i] });
    expect(simd.look_up(&x, b), &|i| x[y[i] as usize % LANES]);
    let count = y[0] % 64;
    assert_eq!(simd.to_long(simd.shift_long_left(a, count)), simd.to_long(a).map(|x| x << count));
    assert_eq!(simd.to_long(simd.shift_long_right(a, count)), simd.to_long(a).map(|x| x >> count));
    let disjoint = Vec::from_iter((0..LANES).filter(|&i| x[i] & y[i] == 0));
    let mask = simd.disjoint(a, b);
    assert_eq!(mask, disjoint.iter().map(|lane| 1 << lane).sum());
    let mut out = [0; LANES];
    let len = simd.compress(a, mask, &mut out);
    assert_eq!(out[..len], Vec::from_iter(disjoint.iter().map(|&lane| x[lane])));
    let (words, bits) = (simd.to_long(a), simd.to_long(b)[0]);
    let mut out = [0; LANES / 2];
    let kept = simd.keep_disjoint(&words, bits, &mut out);
    assert!(out[..kept].iter().eq(words.iter().filter(|&word| word & bits == 0)));
    assert_eq!(simd.is_zero(simd.and(a, b)), len == LANES);
    assert_eq!(simd.min_lanes(a), *x.iter().min().unwrap());
    assert_eq!(simd.and_lanes(simd.xor(a, simd.splat(!0))), x.iter().fold(!0, |all, x| all & !x));
}

fn check_pair<S: Simd>(simd: S, x: [u32; 32], y: [u32; 32]) {
    let [a, b] = [x, y].map(|words| [simd.load(&words), simd.load(&words[LANES..])]);
    let lanes: [usize; 32] = from_fn(|bit| simd.lane_in_pair(bit));
    assert!((0..32).all(|lane| lanes.contains(&lane)));
    let disjoint = (0..32).filter(|&bit| x[lanes[bit]] & y[lanes[bit]] == 0);
    assert_eq!(simd.disjoint_in_pair(a, b), disjoint.map(|bit| 1 << bit).sum());
    assert_eq!(simd.to_array(simd.look_up(&x, b[0])), from_fn(|i| x[y[i] as usize % 32]));
    let mut out = [0; 32];
    let len = simd.list_bits(x[0], 100, &mut out);
    assert_eq!(out[..len], Vec::from_iter((100..132).filter(|n| x[0] >> (n - 100) & 1 == 1)));
    for bit in 0..32 {
        let column = (0..32).map(|word| (x[word] >> bit & 1) << word).sum();
        assert_eq!(simd.column(&simd.planes(&x), bit), column);
    }
}

fn check_packing<S: Simd>(simd: S, places: impl Fn(u64) -> S::Places, word: u64, bits: u64) {
    let packed = |word: u64, bits: u64| -> u64 {
        Word(bits).into_iter().enumerate().map(|(rank, bit)| (word >> bit & 1) << rank).sum()
    };
    assert_eq!(simd.pack(word, &places(bits)), packed(word, bits));
    assert_eq!(simd.unpack(packed(word, bits), &places(bits)), word & bits);
}

#[test]
fn each_kernel_keeps_to_the_definitions() {
    let mut word = words();
    for kernel in Kernel::available() {
        for sparseness in (0..7).cycle().take(700) {
            let mut sparse = || (0..sparseness).fold(u64::MAX, |bits, _| bits & word());
            let [x, y] = [(); 2].map(|()| from_fn(|_| sparse() as u32));
            let [long_x, long_y] = [(); 2].map(|()| from_fn(|_| sparse() as u32));
            let bits = sparse();
            with_simd!(kernel, simd => check_pair(simd, long_x, long_y));
            with_simd!(kernel, simd => check_lanes(simd, x, y));
            with_simd!(kernel, simd => check_packing(simd, |bits| simd.places(bits), word(), bits));
            // A CPU chooses only one of these for itself.
            #[cfg(target_arch = "x86_64")]
            if let Some(simd) = crate::avx2::Avx2::new(kernel) {
                use crate::{avx2::Places, portable::Portable};
                check_packing(simd, Places::Instruction, word(), bits);
                check_packing(simd, |bits| Places::Shifts(Portable.places(bits)), word(), bits);
            }
        }
    }
}

#[test]
fn a_transposition_moves_each_bit_across_the_diagonal() {
    let mut word = words();
    let rows: [[u64; 8]; 64] = from_fn(|_| from_fn(|_| word()));
    let column = |bit, matrix| (0..64).map(|row| (rows[row][matrix] >> bit & 1u64) << row).sum();
    for kernel in Kernel::available() {
        let mut transposed = rows;
        with_simd!(kernel, simd => transpose(simd, &mut transposed));
        assert_eq!(transposed, from_fn(|bit| from_fn(|matrix| column(bit, matrix))));
    }
}

#[test]
fn a_transposition_to_lanes_gives_a_vector_for_each_bit() {
    let mut word = words();
    let matrices: [[u32; 32]; LANES] = from_fn(|_| from_fn(|_| word() as u32));
    let column = |bit, words: [u32; 32]| (0..32).map(|row| (words[row] >> bit & 1u32) << row).sum();
    for kernel in Kernel::available() {
        let transposed = with_simd!(kernel, simd => {
            let mut vectors = from_fn(|i| simd.load(&matrices[i % LANES][i / LANES * LANES..]));
            transpose_to_lanes(simd, &mut vectors);
            vectors.map(|vector| simd.to_array(vector))
        });
        assert_eq!(transposed, from_fn(|bit| matrices.map(|words| column(bit, words))));
    }
}
