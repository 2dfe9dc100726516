package org.rorqual.internal.future.fish;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.fishery.FishState;
import org.rorqual.internal.fishery.LifeHistory;
import org.rorqual.internal.fishery.Recruiting;
import org.rorqual.internal.fishery.StockRecruit;
import org.rorqual.internal.fishery.Variety;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Projector;
import org.rorqual.internal.future.Rule;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.model.AllocationTest;
import org.rorqual.internal.simd.Dispatch;

@Tag("widths")
class ShoalTest {
    private static Shoal.Origin origin(boolean baranov) {
        double[] rising = {0, 0.4, 0.9, 1};
        double[] share = {0.3, 0.3, 0.3, 0.3};
        var life = new LifeHistory(
                new double[] {0.4, 0.3, 0.2, 0},
                rising,
                rising,
                rising,
                share,
                share,
                List.of(),
                false,
                false,
                baranov,
                List.of());
        var state = new FishState(4, 2);
        System.arraycopy(new double[] {0, 70, 40, 20}, 0, state.survivors, 0, 4);
        System.arraycopy(rising, 0, state.selectivity, 0, 4);
        Arrays.fill(state.ssb, 50);
        state.lastYear = 2000;
        state.lastRecruits = 100;
        state.lastCatch = 30;
        var recruiting = new Recruiting(
                Curve.RICKER, List.of(), 0, 0, 0, 0.01, 0.8, 0.3, false, true, false, Map.of(2003, 50.0));
        var curve = new StockRecruit(
                Curve.RICKER, 4, 0.01, StockRecruit.Bound.NONE, 0.8, 0.3, 0.35, 0, new double[0], new double[0]);
        return new Shoal.Origin(0, life, recruiting, 3, state, curve);
    }

    private static Rule<Shoal> rule(int width) {
        return FishOption.quota(new FishOption.Quota(45, false), width)
                .from(2015, new ControlRule(new ControlRule.Shape(0.9, 70, 10, 0, 0.2, 0), width));
    }

    private static Projector<Shoal> projector(boolean baranov, int width, int first) {
        var projector = Projector.of(
                new Shoal(origin(baranov), width), width, origin(baranov).series(2001, 2030), 2030, 4);
        projector.streams().moveTo(first);
        return projector;
    }

    private static double[] cells(Paths paths, int lane) {
        double[] cells = new double[Paths.cells(paths.series())];
        paths.pack(lane, cells, 0);
        return cells;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPathHasTheSameBitsInAnyBatchAndOnceCompiledAllocatesNothing(boolean baranov) {
        Paths wide = projector(baranov, 64, 0).run(rule(64));
        assertTrue(IntStream.range(0, 64)
                        .map(lane -> (int) wide.at("capped", 2030, lane))
                        .distinct()
                        .count()
                == 2);
        Dispatch.warmUp();
        Projector<Shoal> narrow = projector(baranov, 8, 0);
        Rule<Shoal> rule = rule(8);
        for (int simulation = 0; simulation < 64; simulation++) {
            narrow.streams().moveTo(simulation);
            assertArrayEquals(cells(wide, simulation), cells(narrow.run(rule), 0));
        }
        AllocationTest.assertAllocatesNothing(() -> narrow.run(rule), 20);
    }

    @Test
    void eachLaneAndYearHasTheBiologyAndSelectivityOfRecentYears() {
        Shoal.Origin origin = origin(true);
        double[] rising = {0, 0.4, 0.9, 1};
        List<LifeHistory> lives = Stream.of(0.1, 0.5)
                .map(m -> new LifeHistory(
                        new double[] {m, m, m, m},
                        new double[] {0, m, 2, 3},
                        new double[] {1, 2 * m, 2, 4},
                        rising,
                        new double[] {m, m, m, m},
                        rising,
                        List.of(),
                        false,
                        false,
                        true,
                        List.of()))
                .toList();
        List<double[]> selectivities = List.of(rising, new double[] {1, 1, 1, 1}, new double[] {0.2, 1, 0.5, 0.1});
        var projector = Projector.of(
                new Shoal(origin, 16, new Variety(lives, selectivities)), 16, origin.series(2001, 2010), 2010, 4);
        projector.streams().moveTo(0);
        Paths paths = projector.run(new ControlRule(ControlRule.Shape.constant(0.4), 16));
        Set<Integer> pairs = new HashSet<>();
        for (int lane = 0; lane < 16; lane++) {
            double[] n = origin.state().survivors.clone();
            for (int year = 2001; year <= 2010; year++) {
                int pair = (int) (6
                        * projector
                                .streams()
                                .of(lane, year, Streams.Purpose.RECENT_YEAR)
                                .nextDouble());
                pairs.add(pair);
                LifeHistory life = lives.get(pair / 3);
                n[0] = paths.at("recruits", year, lane);
                double ssb = 0;
                double caught = 0;
                double[] next = new double[5];
                for (int a = 0; a < 4; a++) {
                    double f = 0.4 * selectivities.get(pair % 3)[a];
                    double z = f + life.m()[a];
                    ssb += n[a]
                            * life.weight()[a]
                            * rising[a]
                            * Math.exp(-f * life.fBefore()[a] - life.m()[a] * rising[a]);
                    caught += n[a] * life.catchWeight()[a] * f / z * (1 - Math.exp(-z));
                    next[a + 1] = n[a] * Math.exp(-z);
                }
                assertEquals(ssb, paths.at("SSB", year, lane), 1e-11 * ssb);
                assertEquals(caught, paths.at("catch", year, lane), 1e-11 * caught);
                n = next;
            }
        }
        assertEquals(6, pairs.size());
    }
}
