package org.rorqual.internal.model.statespace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.capability.States;
import org.rorqual.internal.model.capability.Tabulated;
import org.rorqual.internal.model.fish.FishOutputs;
import org.rorqual.internal.model.statespace.Innovation.Source;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Fleet;
import org.rorqual.internal.simd.Elementary;

/** The fit to each fleet, the residuals, and the SDs and correlations, among the tables of every fish model. */
record StateSpaceTables(JointModel model, Evaluation evaluation, States states, FishOutputs outputs)
        implements Tabulated {
    private static final String OBSERVATIONS = "observations";
    private static final String FLEET_FIT = "fleet-fit";
    /** Process residuals are of one draw, which is always the same. */
    private static final long SEED = 1;

    /** An observation's term, with its value and its one-step-ahead residual. */
    private record Seen(Innovation term, double value, double residual) {}

    @Override
    public Set<String> summaryTables() {
        return Set.of(FLEET_FIT);
    }

    @Override
    public Set<String> dataTables() {
        return Set.of(OBSERVATIONS);
    }

    @Override
    public List<Table> data() {
        List<Innovation> terms = evaluation.innovations();
        return List.of(observations(seen(terms, new double[terms.size()])).without(Set.of("fitted", "sd", "residual")));
    }

    @Override
    public List<Table> tables() {
        List<Innovation> terms = evaluation.innovations();
        List<Seen> seen = seen(terms, OneStepAhead.residuals(terms));
        return outputs.tables(
                model.problem.years(),
                observations(seen),
                fleetFit(seen),
                catchFit(seen),
                processResiduals(),
                sds(terms),
                correlations());
    }

    private List<Seen> seen(List<Innovation> terms, double[] residuals) {
        List<Seen> seen = new ArrayList<>();
        for (int i = 0; i < terms.size(); i++) {
            if (terms.get(i).source() == Source.OBSERVATION) {
                seen.add(new Seen(terms.get(i), evaluation.observed[seen.size()], residuals[i]));
            }
        }
        return seen;
    }

    private Fleet fleet(int index) {
        return model.problem.fleets().get(index);
    }

    private String part(Source source, int fleet) {
        return source == Source.OBSERVATION ? fleet(fleet).name() : source == Source.FISHING ? "F" : "N";
    }

    /** A survey of the whole stock has none. */
    private String age(Source source, int fleet, int age) {
        return source == Source.OBSERVATION && !fleet(fleet).measure().byAge()
                ? ""
                : Integer.toString(model.problem.firstAge() + age);
    }

    private Table observations(List<Seen> seen) {
        Table table = Table.of(OBSERVATIONS, "fleet", "year", "age", "observed", "fitted", "sd", "residual");
        for (Seen each : seen) {
            Innovation term = each.term;
            table.add(
                    fleet(term.fleet()).name(),
                    model.problem.firstYear() + term.year(),
                    age(term.source(), term.fleet(), term.age()),
                    each.value,
                    Elementary.exp(term.mean()),
                    term.sd(),
                    each.residual);
        }
        return table;
    }

    /** The correlation is of each residual with that of its age a year before. */
    private Table fleetFit(List<Seen> seen) {
        Table table = Table.of(FLEET_FIT, "fleet", "values", "mean", "sd", "lag_1_correlation");
        for (int f = 0; f < model.problem.fleets().size(); f++) {
            Map<List<Integer>, Double> residuals = new LinkedHashMap<>();
            int values = 0;
            for (Seen each : seen) {
                values += each.term.fleet() == f ? 1 : 0;
                if (each.term.fleet() == f && !Double.isNaN(each.residual)) {
                    residuals.put(List.of(each.term.year(), each.term.age()), each.residual);
                }
            }
            double mean = residuals.values().stream()
                    .mapToDouble(own -> own)
                    .average()
                    .orElse(Double.NaN);
            double squares = 0;
            double products = 0;
            for (var own : residuals.entrySet()) {
                double before = residuals.getOrDefault(
                        List.of(own.getKey().getFirst() - 1, own.getKey().getLast()), mean);
                squares += (own.getValue() - mean) * (own.getValue() - mean);
                products += (own.getValue() - mean) * (before - mean);
            }
            table.add(fleet(f).name(), values, mean, Math.sqrt(squares / (residuals.size() - 1)), products / squares);
        }
        return table;
    }

    /** In weight, over the ages that a year has observations of. */
    private Table catchFit(List<Seen> seen) {
        double[][] weight = model.problem.fishery().biology().catchWeight();
        double[][] sums = new double[model.problem.years()][2];
        for (Seen each : seen) {
            Innovation term = each.term;
            if (term.fleet() == 0) {
                sums[term.year()][0] += weight[term.age()][term.year()] * each.value;
                sums[term.year()][1] += weight[term.age()][term.year()] * Elementary.exp(term.mean());
            }
        }
        Table table = Table.of("catch-fit", "year", "observed", "fitted");
        IntStream.range(0, sums.length)
                .filter(y -> sums[y][0] > 0)
                .forEach(y -> table.add(model.problem.firstYear() + y, sums[y][0], sums[y][1]));
        return table;
    }

    /** The steps at the mode are shrunk and correlated, and those of a draw are independent standard normals. */
    private Table processResiduals() {
        Table table = Table.of("process-residuals", "process", "year", "age", "residual");
        double[] mode = evaluation.x.clone();
        double[] drawn = mode.clone();
        if (states.drawAboutMode(new RandomStream().seek(SEED, 0), drawn)) {
            evaluation.objective(drawn, new double[drawn.length]);
            evaluation.innovations().stream()
                    .filter(term -> term.source() != Source.OBSERVATION)
                    .forEach(term -> table.add(
                            part(term.source(), 0),
                            model.problem.firstYear() + term.year(),
                            age(term.source(), 0, term.age()),
                            term.residual()));
        }
        evaluation.objective(mode, drawn);
        return table;
    }

    /** Where weights or a link make an SD differ by year, this is its mean. */
    private Table sds(List<Innovation> terms) {
        Table table = Table.of("sds", "part", "age", "sd");
        terms.stream()
                .sorted(Comparator.comparing(Innovation::source)
                        .thenComparingInt(Innovation::fleet)
                        .thenComparingInt(Innovation::age))
                .collect(Collectors.groupingBy(
                        term -> List.of(
                                part(term.source(), term.fleet()), age(term.source(), term.fleet(), term.age())),
                        LinkedHashMap::new,
                        Collectors.averagingDouble(Innovation::sd)))
                .forEach((key, sd) -> table.add(key.getFirst(), key.getLast(), sd));
        return table;
    }

    private Table correlations() {
        Table table = Table.of("correlations", "part", "age1", "age2", "correlation");
        for (Normals normals :
                Stream.concat(Stream.of(model.fishing), model.fleets.stream()).toList()) {
            double[][] matrix = normals.correlations(evaluation.at(evaluation.x, model.compiled.moments));
            boolean any = IntStream.range(0, matrix.length)
                    .anyMatch(i -> Arrays.stream(matrix[i], 0, i).anyMatch(value -> Math.abs(value) > 0));
            for (int i = 0; any && i < matrix.length; i++) {
                for (int j = 0; j < matrix.length; j++) {
                    table.add(
                            part(normals.source, normals.fleet),
                            age(
                                    normals.source,
                                    normals.fleet,
                                    normals.members.get(i).age()),
                            age(
                                    normals.source,
                                    normals.fleet,
                                    normals.members.get(j).age()),
                            matrix[i][j]);
                }
            }
        }
        return table;
    }
}
