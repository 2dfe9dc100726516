package org.rorqual.internal.future.whale;

import java.util.List;
import java.util.NavigableMap;
import java.util.stream.Collectors;
import org.rorqual.internal.future.limits.Cla;
import org.rorqual.internal.future.limits.Pbr;
import org.rorqual.internal.model.Text;

/** One of a whale stock's {@code [options]}. */
public sealed interface WhaleOption {
    List<Fleet.Use> fleets();

    String words();

    /**
     * A fleet's catches, each of which holds from its year until the next. There are none before the first.
     *
     * @param years rising
     */
    record Blocks(Fleet.Use use, int[] years, double[] whales) {
        public static Blocks of(Fleet.Use use, NavigableMap<Integer, Double> blocks) {
            return new Blocks(
                    use,
                    blocks.keySet().stream().mapToInt(Integer::intValue).toArray(),
                    blocks.values().stream().mapToDouble(Double::doubleValue).toArray());
        }

        double in(int year) {
            int block = years.length - 1;
            while (block >= 0 && years[block] > year) {
                block--;
            }
            return block < 0 ? 0 : whales[block];
        }

        String words() {
            var words = new StringBuilder(use.fleet().name());
            for (int i = 0; i < years.length; i++) {
                words.append(i == 0 ? " " : ", ").append(Text.number(whales[i]));
                words.append(years[i] == Integer.MIN_VALUE ? " a year" : " from " + years[i]);
            }
            return words
                    + female(use)
                    + (use.fleet().scale() == 1
                            ? ""
                            : ", times " + Text.number(use.fleet().scale()));
        }
    }

    private static String female(Fleet.Use use) {
        return use.femaleShare() == 0.5 ? "" : ", " + Text.number(100 * use.femaleShare()) + "% female";
    }

    /** Catches that are given in advance. */
    record Plan(List<Blocks> catches) implements WhaleOption {
        @Override
        public List<Fleet.Use> fleets() {
            return catches.stream().map(Blocks::use).toList();
        }

        @Override
        public String words() {
            return catches.isEmpty()
                    ? "no catch"
                    : catches.stream().map(Blocks::words).collect(Collectors.joining("; "));
        }

        void order(Pod stock, int year) {
            for (int i = 0; i < catches.size(); i++) {
                catches.get(i).use.order(stock, catches.get(i).in(year));
            }
        }

        double total(int year) {
            double total = 0;
            for (int i = 0; i < catches.size(); i++) {
                total += catches.get(i).in(year);
            }
            return total;
        }
    }

    /** The Catch Limit Algorithm, which needs surveys and so a trial. */
    record ByCla(Fleet.Use use, Cla cla) implements WhaleOption {
        @Override
        public List<Fleet.Use> fleets() {
            return List.of(use);
        }

        @Override
        public String words() {
            return "the CLA for " + use.fleet().name() + female(use) + ": " + CatchLimits.words(cla)
                    + ", a new limit every " + cla.block() + " years";
        }
    }

    /** Potential biological removal, likewise. */
    record ByPbr(Fleet.Use use, Pbr pbr) implements WhaleOption {
        @Override
        public List<Fleet.Use> fleets() {
            return List.of(use);
        }

        @Override
        public String words() {
            return "PBR for " + use.fleet().name() + female(use) + ": " + CatchLimits.words(pbr);
        }
    }
}
