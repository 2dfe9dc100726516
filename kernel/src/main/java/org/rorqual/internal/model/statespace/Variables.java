package org.rorqual.internal.model.statespace;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.rorqual.internal.math.yearly.Formula;
import org.rorqual.internal.math.yearly.Graph;

/** The states and the fixed effects, as the formulas see them. A fixed effect exists from its first use, which names it. */
final class Variables {
    /** Stands for a key in a year in which any would do. */
    static final int ANY = -2;

    /** A variable of the graph, with its place in each year among the states, or among the fixed effects. */
    record Variable(Formula series, boolean state, int[] index) {}

    record Fixed(Effect effect, String name) {}

    final Graph graph;
    final List<Fixed> fixed = new ArrayList<>();

    /** By {@link Formula#id}. */
    final Map<Integer, Variable> all = new LinkedHashMap<>();

    private final int statesPerYear;
    private final Map<String, Integer> byKey = new HashMap<>();
    private final Map<String, Formula> byPlaces = new HashMap<>();

    Variables(StateSpaceProblem problem) {
        graph = new Graph(problem.years());
        statesPerYear = problem.statesPerYear();
    }

    /** One of a year's states, taken in each year from the year that a function gives. */
    Formula state(int state, IntUnaryOperator year) {
        int[] index = new int[graph.years];
        Arrays.setAll(index, y -> Math.clamp(year.applyAsInt(y), 0, graph.years - 1) * statesPerYear + state);
        return variable(true, index);
    }

    /** A fixed effect on its working scale; 0 without a key. */
    Formula effect(Effect effect, int key, String label) {
        return effect(effect, _ -> key, _ -> label);
    }

    /** The same, with a key and a label for each year. */
    Formula effect(Effect effect, IntUnaryOperator keys, IntFunction<String> labels) {
        int[] index = IntStream.range(0, graph.years).map(keys).toArray();
        Formula used = graph.data(y -> index[y] == ANY ? Double.NaN : index[y] == NONE ? 0 : 1);
        if (used.isZero()) {
            return used;
        }
        int first = NONE;
        for (int y = 0, key = NONE, place = NONE; y < index.length; y++) {
            if (index[y] >= 0 && index[y] != key) {
                key = index[y];
                place = place(effect, key, labels.apply(y));
            }
            index[y] = place;
            first = first < 0 ? place : first;
        }
        for (int y = 0; index[y] < 0; y++) {
            index[y] = first;
        }
        return variable(false, index).times(used);
    }

    /** Hears that the observations' SD with this key is the s of a variance link. */
    void link(int key) {
        int place = place(Effect.SD, key, "");
        fixed.set(place, new Fixed(Effect.LINKED_SD, fixed.get(place).name));
    }

    private int place(Effect effect, int key, String label) {
        return byKey.computeIfAbsent(effect.name() + key, _ -> {
            fixed.add(new Fixed(effect, effect.word + label));
            return fixed.size() - 1;
        });
    }

    private Formula variable(boolean state, int[] index) {
        return byPlaces.computeIfAbsent(state + Arrays.toString(index), _ -> {
            Formula series = graph.variable(state);
            all.put(series.id(), new Variable(series, state, index));
            return series;
        });
    }
}
