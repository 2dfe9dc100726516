import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.rorqual.Assessment;
import org.rorqual.Options;
import org.rorqual.Result;
import org.rorqual.internal.modelfile.Reading;
import org.rorqual.internal.result.Json;

/** Takes the folder of cases, and a pattern for those to run. Every fit is from the model's own start. */
final class StateSpaceCases {
    private static final Options OPTIONS = Options.defaults();

    private final List<String> failures = new ArrayList<>();
    private final Path folder;
    private int answers;

    private StateSpaceCases(Path folder) {
        this.folder = folder;
    }

    public static void main(String[] arguments) throws IOException {
        var checks = new StateSpaceCases(Path.of(arguments[0]));
        Map<String, List<String[]>> cases = new TreeMap<>();
        for (String file : List.of("expected.csv", "expected-analyses.csv")) {
            checks.rows(file)
                    .forEach(row -> cases.computeIfAbsent(row[0], _ -> new ArrayList<>())
                            .add(row));
        }
        cases.keySet().removeIf(name -> arguments.length > 1 && !name.matches(arguments[1]));
        for (var each : cases.entrySet()) {
            try {
                checks.check(each.getKey(), each.getValue());
            } catch (IllegalArgumentException | IllegalStateException failure) {
                checks.failures.add(each.getKey() + ": " + failure.getMessage());
            }
        }
        checks.failures.forEach(System.out::println);
        System.out.printf(
                "State-space model: %d answers of %d cases checked, %d wrong%n",
                checks.answers, cases.size(), checks.failures.size());
        System.exit(checks.failures.isEmpty() && checks.answers > 0 ? 0 : 1);
    }

    private List<String[]> rows(String file) throws IOException {
        return Files.readAllLines(folder.resolve(file)).stream()
                .skip(1)
                .map(line -> line.split(","))
                .toList();
    }

    private static double number(Object cell) {
        return cell instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    private void expect(String what, Double ours, String theirs, double slack) {
        answers++;
        if (ours == null || !(Math.abs(ours - Double.parseDouble(theirs)) <= slack)) {
            failures.add(what + ": " + ours + ", not " + theirs);
        }
    }

    private void check(String name, List<String[]> rows) throws IOException {
        Assessment model = Assessment.fromFile(folder.resolve(name + ".toml")).build();
        Result fit = model.fit(OPTIONS);
        if (!fit.usable()) {
            failures.add(name + ": the fit did not converge");
        }
        Map<String, Double> ours = results(fit);
        checkNativeKeys(name, model, fit);
        Result retro = null;
        Result leftOut = null;
        Result advice = null;
        for (String[] row : rows) {
            String what = name + " " + row[1];
            switch (row[1]) {
                case "advise" -> {
                    advice = advice == null ? withOption(name).build().advise(OPTIONS.withSimulations(4000)) : advice;
                    String quantity = row[2].replaceAll("(\\.p50)(\\[.*)", "$2$1");
                    expect(
                            what + " " + row[2],
                            advice.number("estimates", quantity, "value"),
                            row[3],
                            0.03 * Double.parseDouble(row[3]));
                }
                case "retro" -> {
                    retro = retro == null ? model.retrospective(5, OPTIONS) : retro;
                    expect(what + " " + row[2], retro.number("mohns_rho", row[2].substring(4), "rho"), row[3], 0.002);
                }
                case "leave-one-out" -> {
                    leftOut = leftOut == null ? model.compare(OPTIONS.withLeaveOneOut(true)) : leftOut;
                    // The base case has the place of fleet 1, the catch.
                    int place = Integer.parseInt(row[2].replaceAll("\\D", "")) - 1;
                    expect(
                            what + " " + row[2],
                            number(leftOut.table("comparison").get(place).get("objective")),
                            row[3],
                            0.001);
                }
                case "objective" -> expect(what, ours.get(row[1]), row[2], 1e-4);
                case "parameters" -> expect(what, ours.get(row[1]), row[2], 0);
                default ->
                    expect(
                            what,
                            ours.get(row[1]),
                            row[2],
                            (row[1].endsWith(".cv") ? 1e-2 : 1e-3) * Double.parseDouble(row[2]));
            }
        }
        if (name.equals("nscod-default")) {
            checkResiduals(fit);
        }
        if (List.of("nscod", "american-plaice", "georges-haddock", "greenland-cod").contains(name)) {
            checkTrial(name);
        }
    }

    private Assessment.Builder withOption(String name) {
        return Assessment.fromFile(folder.resolve(name + ".toml"))
                .set("projection.intermediate.f", "0.3")
                .set("options.a.f", "0.2");
    }

    private void checkTrial(String name) {
        Result trial = withOption(name)
                .set("options.a.f", "Fcurrent")
                .set("projection.last_year", "2037")
                .build()
                .trial(OPTIONS.withSimulations(50));
        double share = trial.number("estimates", "a.failed.share", "value");
        System.out.printf("%s: %.2f%% of a trial's assessments fail%n", name, 100 * share);
        expect(name + " failed assessments", share, "0", 0.0099);
    }

    /** The keys that `check` prints, in place of the configuration. */
    private void checkNativeKeys(String name, Assessment model, Result fit) {
        Assessment.Builder pasted = model.revised().set("sam", "false");
        Json.asObject(Json.read(model.check(OPTIONS).json(), name).get("understood"))
                .get(Reading.NATIVE_KEYS)
                .toString()
                .lines()
                .map(line -> line.split(" = ", 2))
                .forEach(key -> pasted.set(key[0], key[1]));
        expect(
                name + " from its native keys",
                pasted.build().fit(OPTIONS).number("objective"),
                Double.toString(fit.number("objective")),
                1e-9);
    }

    /** Under the names of expected.csv. */
    private static Map<String, Double> results(Result fit) {
        Map<String, Double> ours = new HashMap<>();
        ours.put("objective", fit.number("objective"));
        ours.put("parameters", fit.number("likelihood", "parameters"));
        for (String table : List.of("estimates", "trajectories")) {
            for (Map<String, Object> row : fit.table(table)) {
                String name = row.containsKey("at")
                        ? row.get("quantity") + "[" + row.get("at") + "]"
                        : row.get("name").toString();
                ours.put(name, number(row.get("value")));
                ours.put(name + ".cv", number(row.get("se")) / number(row.get("value")));
            }
        }
        return ours;
    }

    private void checkResiduals(Result fit) throws IOException {
        List<Object> fleets =
                fit.table("fleet-fit").stream().map(row -> row.get("fleet")).toList();
        Map<String, Double> ours = new HashMap<>();
        for (Map<String, Object> row : fit.table("observations")) {
            ours.put(
                    row.get("year") + " " + (fleets.indexOf(row.get("fleet")) + 1) + " " + row.get("age"),
                    number(row.get("residual")));
        }
        List<String[]> theirs = rows("expected-residuals.csv");
        int from = Integer.parseInt(theirs.getFirst()[0]) + 3;
        double rms = Math.sqrt(theirs.stream()
                .filter(row -> Integer.parseInt(row[0]) >= from && !row[3].equals("NA"))
                .mapToDouble(row -> ours.getOrDefault(row[0] + " " + row[1] + " " + row[2], Double.NaN)
                        - Double.parseDouble(row[3]))
                .map(difference -> difference * difference)
                .average()
                .orElseThrow());
        System.out.printf("nscod-default: the residuals differ from SAM's by an RMS of %.3f%n", rms);
        expect("nscod-default residuals", rms, "0", 0.1);
    }
}
