package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.rorqual.FishAdviceTest.NO_SIMULATIONS;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.value;
import static org.rorqual.StateSpaceAdviceTest.FILE;
import static org.rorqual.StateSpaceAdviceTest.fitted;
import static org.rorqual.StateSpaceAdviceTest.noisy;
import static org.rorqual.StateSpaceAdviceTest.number;
import static org.rorqual.StateSpaceAdviceTest.sd;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.future.Assessor;
import org.rorqual.internal.job.JobBasis;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.capability.Reassessment;
import org.rorqual.internal.modelfile.ModelFile.Choices;

class StateSpaceTrialTest {
    private static final String RULE = "{f=0.3, trigger=100000}";
    private static final String SHORT = "projection.last_year=2029";

    @ParameterizedTest
    @ValueSource(strings = {"fit", "normal"})
    void withThePerfectEstimatorAConstantCatchGivesTheProjectionsPaths(String start) {
        FishTrialTest.assertPathsOfTheProjection(
                noisy("{catch=20000}", "trial.estimator=perfect", "projection.start=" + start));
    }

    /** Many draws of one year, against the textbook's means and the fit's SDs and correlation. */
    @Test
    void theCatchAndTheSurveysAreSeenWithTheTruthsErrors() {
        Result fit = noisy(RULE).fit(DEFAULTS);
        var basis = new JobBasis(
                Subject.open(FILE, new Choices("", Map.of("starts", "0"), Map.of())), RunControl.quiet(1), 1, Map.of());
        Assessor own = basis.assessor("");
        Reassessment truth = Reassessment.of(basis.best());
        List<Reassessment.Running> surveys = truth.surveys(own.recorded());
        Reassessment.Sampling sampling =
                truth.sampling(own.recorded(), surveys, 2030, own::workspaces).get();
        sampling.begin(basis.best());
        double[] n = {900, 700, 500, 300, 200, 100, 150};
        double[] selectivity = {0.2, 0.5, 1, 1, 1.2, 1.4, 1.4};
        int spring = surveys.stream().map(Reassessment.Running::name).toList().indexOf("spring-2");
        var seen = new Reassessment.Seen(new double[7], new double[surveys.size()]);
        var random = new SplittableRandom(4);
        double[][] errors = new double[4][4000];
        for (int k = 0; k < errors[0].length; k++) {
            sampling.observe(2028, n, 0.4, selectivity, 0.8, random, seen);
            errors[0][k] = Math.log(seen.catches()[0] / (0.8 * 900 * 0.08 / 0.28 * (1 - Math.exp(-0.28))));
            errors[1][k] = Math.log(seen.catches()[6] / (0.8 * 150 * 0.56 / 0.76 * (1 - Math.exp(-0.76))));
            errors[2][k] = seen.logIndices()[spring] - Math.log(value(fit, "q.spring.2") * 700) + 0.2 * 0.4;
            errors[3][k] = seen.logIndices()[spring + 1] - Math.log(value(fit, "q.spring.3") * 500) + 0.2 * 0.6;
        }
        List<String> names = List.of("sd.catch.1", "sd.catch.2", "sd.spring.1", "sd.spring.1");
        for (int i = 0; i < errors.length; i++) {
            assertEquals(0, Arrays.stream(errors[i]).average().orElseThrow(), 0.015);
            assertEquals(1, sd(errors[i]) / value(fit, names.get(i)), 0.04);
        }
        double covariance = IntStream.range(0, 4000)
                .mapToDouble(k -> errors[2][k] * errors[3][k])
                .average()
                .orElseThrow();
        assertEquals(Math.pow(0.5, value(fit, "distance.spring.1")), covariance / sd(errors[2]) / sd(errors[3]), 0.04);
    }

    @Test
    void eachRefitIsAColdFitOfItsData() {
        List<ColdFits.Pair> pairs = ColdFits.ofTrial(
                FILE,
                Map.of("starts", "0", "options", "{none=false, current=false}", "projection.last_year", "2030"),
                2);
        // The deterministic run and two simulations, each with the assessments that end in 2025 to 2028.
        assertEquals(12, pairs.size());
        for (ColdFits.Pair pair : pairs) {
            assertEquals(pair.lastCatch() + 1, pair.lastSurvey());
            assertEquals(1, pair.warm() / pair.cold(), 1e-3);
        }
    }

    @Test
    void withoutAYearBetweenNoSurveyIsAheadOfTheCatches() {
        List<ColdFits.Pair> pairs = ColdFits.ofTrial(
                FILE,
                Map.of(
                        "starts",
                        "0",
                        "options",
                        "{none=false, current=false}",
                        "projection",
                        "{advice_year=2025, last_year=2027}"),
                0);
        assertEquals(
                List.of(2025, 2026),
                pairs.stream().map(ColdFits.Pair::lastSurvey).toList());
        assertEquals(
                List.of(2025, 2026),
                pairs.stream().map(ColdFits.Pair::lastCatch).toList());
    }

    /** Five ages of which the first two are barely fished, since no data show the recruits of the advice year. */
    private static Assessment nearlyExact(Path folder, String... settings) throws IOException {
        var random = new SplittableRandom(3);
        double[] selectivity = {0.002, 0.3, 1, 1, 1};
        double[] n = {1000, 800, 600, 300, 300};
        List<String> catches = new ArrayList<>(List.of("catch", "1 2", "2000 2024", "1 5", "1"));
        List<String> survey = new ArrayList<>(List.of("survey", "101", "winter", "2000 2025", "1 1 0 0", "1 5"));
        double f = 0.4;
        for (int year = 2000; year <= 2025; year++) {
            double[] next = new double[5];
            double[] caught = new double[5];
            f *= Math.exp(0.1 * random.nextGaussian());
            for (int a = 0; a < 5; a++) {
                double z = f * selectivity[a] + 0.2;
                caught[a] = n[a] * (z - 0.2) / z * (1 - Math.exp(-z));
                next[Math.min(4, a + 1)] += n[a] * Math.exp(-z + 0.002 * random.nextGaussian());
            }
            if (year < 2025) {
                catches.add(blurred(caught, random));
            }
            survey.add("1 " + blurred(n, random));
            next[0] = 1000 * Math.exp(0.3 * random.nextGaussian());
            n = next;
        }
        Files.write(folder.resolve("cn.dat"), catches);
        Files.write(folder.resolve("survey.dat"), survey);
        return Minke.with(Assessment.fromFile(Files.writeString(folder.resolve("m.toml"), """
                model = "state-space"
                lowestoft = "."
                M = 0.2
                weights = [0.1, 0.5, 1, 2, 3]
                maturity = [0, 0, 1, 1, 1]
                f_before_spawning = 0
                m_before_spawning = 0
                fbar_ages = [3, 5]
                starts = 0
                options.a.f = 0.25
                projection = { last_year = 2031, intermediate = { catch = 500 } }
                """)), settings)
                .build();
    }

    private static String blurred(double[] values, SplittableRandom random) {
        return Arrays.stream(values)
                .mapToObj(value -> "" + value * Math.exp(0.002 * random.nextGaussian()))
                .collect(Collectors.joining(" "));
    }

    @Test
    void nearlyExactDataGiveTheRulesF(@TempDir Path folder) throws IOException {
        Result trial = nearlyExact(folder).trial(DEFAULTS.withSimulations(8).withPaths(true));
        assertEquals(0, value(trial, "a.failed"));
        List<Map<String, Object>> ruled = trial.table("paths").stream()
                .filter(row -> number(row, "year") >= 2026)
                .toList();
        assertEquals(8 * 6, ruled.size());
        ruled.forEach(row -> assertEquals(1, number(row, "F") / 0.25, 0.02, row.toString()));
    }

    /** Without deviations, an estimator of another kind comes to know the truth as its data grow. */
    @Test
    void eitherModelMayAssessTheOther() {
        Result vpa = Assessment.fromFile(FILE)
                .scenario("vpa")
                .set("starts", "0")
                .build()
                .fit(DEFAULTS);
        double ratio = value(vpa, "SSB[last]") / number(fitted(noisy(RULE).fit(DEFAULTS), "SSB", 2024), "value");
        for (List<String> roles : List.of(List.of("", "vpa"), List.of("vpa", "base"))) {
            Result trial = Minke.with(
                            Assessment.fromFile(FILE).scenario(roles.getFirst()),
                            "starts=0",
                            "options={none=false, current=false, rule={trigger=false}}",
                            "projection.last_year=2038",
                            "trial.estimator=" + roles.getLast())
                    .build()
                    .trial(NO_SIMULATIONS);
            assertEquals(0, value(trial, "rule.failed"));
            assertEquals(
                    roles.getFirst().isEmpty() ? ratio : 1 / ratio, 1 + value(trial, "rule.SSB_error[2024]"), 1e-6);
            assertEquals(0, value(trial, "rule.SSB_error[2036]"), 0.1);
            assertEquals(0.25, value(trial, "rule.F[2038]"), 0.04);
        }
    }

    @Test
    void threadsAndShardsGiveTheSameBits(@TempDir Path folder) {
        Assessment stock = noisy(RULE, SHORT, "options.b.f=0.6");
        Options options = DEFAULTS.withSimulations(6).withSeed(8).withPaths(true);
        Result whole = stock.trial(options.withThreads(1));
        for (int shard = 1; shard <= 2; shard++) {
            stock.trial(options.withThreads(2).withShard(shard, 2).withFolder(folder.resolve("s" + shard)));
        }
        assertEquals(
                whole.json(),
                Assessment.merge(List.of(folder.resolve("s1"), folder.resolve("s2")), DEFAULTS)
                        .json());
        assertEquals(value(whole, "a.final.mean"), value(noisy(RULE, SHORT).trial(options), "a.final.mean"));
    }

    @Test
    void anFMustMeanTheSameToBothModels() {
        assertRefused(
                () -> noisy(RULE, "trial.estimator=vpa", "fbar_ages=[2, 4]").trial(NO_SIMULATIONS),
                "ages 3-5",
                "ages 2-4",
                "fbar_ages");
    }

    @Test
    void aClosureNeedsSomeF() {
        assertRefused(() -> noisy(RULE, "trial.least_f=0").trial(NO_SIMULATIONS), "trial.least_f", "logarithm");
    }
}
