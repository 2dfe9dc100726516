package org.rorqual.internal.stock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How a fleet's ages are read, by blocks of years. Each lasts until the next, and the first also covers earlier years. */
public record Ageing(List<Block> blocks) {
    public static final Ageing EXACT = new Ageing(List.of(new Block(0, "none", null)));

    /**
     * A reader with a normal error.
     *
     * @param cv given, or the start of its estimate
     * @param parameter the name of that estimate; null if it is given
     */
    public record Reader(
            AgeingSeries error, double cv, @Nullable String parameter) {}

    /**
     * One way of reading ages.
     *
     * @param matrix the probability of each read age (row) for each true age (column), from the model's first age; null for no
     *     error
     * @param estimated the reader, if its CV is estimated. The matrix is then that at the start
     */
    public record Block(
            int firstYear,
            String label,
            double @Nullable [][] matrix,
            @Nullable Reader estimated) {
        public Block(int firstYear, String label, double @Nullable [][] matrix) {
            this(firstYear, label, matrix, null);
        }
    }

    /** Takes blocks in order of time, and joins neighbours that are alike. */
    public Ageing {
        List<Block> distinct = new ArrayList<>();
        for (Block block : blocks) {
            if (distinct.isEmpty()
                    || !Arrays.deepEquals(distinct.getLast().matrix, block.matrix)
                    || !Objects.equals(distinct.getLast().estimated, block.estimated)) {
                distinct.add(block);
            }
        }
        blocks = List.copyOf(distinct);
    }

    /** The blocks that hold any of some rising years, each from the first of them that it holds. */
    public Ageing over(List<Integer> years) {
        return new Ageing(years.stream()
                .map(year -> new Block(year, in(year).label, in(year).matrix, in(year).estimated))
                .toList());
    }

    public Block in(int year) {
        return blocks.reversed().stream()
                .filter(each -> each.firstYear <= year)
                .findFirst()
                .orElse(blocks.getFirst());
    }

    public boolean exact() {
        return blocks.stream().allMatch(block -> block.matrix == null);
    }

    public String describe() {
        return blocks.stream()
                .map(block -> block.label + (blocks.size() > 1 ? " from " + block.firstYear : ""))
                .collect(Collectors.joining(", "));
    }
}
