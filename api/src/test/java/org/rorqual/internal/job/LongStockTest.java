package org.rorqual.internal.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.command.Commands;
import org.rorqual.internal.command.ProfileCommand;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.solve.Covariance;
import org.rorqual.internal.solve.NoCovarianceException;
import org.rorqual.internal.solve.linear.BandCholesky;

/** A stock long enough for its Hessian to be kept as a band. */
class LongStockTest {
    private static final int AGES = 10;
    private static final Subject STOCK = simulate(200);

    private static Subject simulate(int years) {
        var random = new SplittableRandom(1);
        var catches = new StringBuilder("year,1,2,3,4,5,6,7,8,9,10");
        var surveys = new StringBuilder("survey,year,estimate,cv");
        double[] numbers = IntStream.range(0, AGES)
                .mapToDouble(a -> 10_000 * Math.exp(-0.25 * a))
                .toArray();
        for (int year = 1801; year <= 1800 + years; year++) {
            double seen = Arrays.stream(numbers).sum() * Math.exp(0.1 * random.nextGaussian());
            surveys.append(
                            year % 2 == 0
                                    ? "\ncensus," + year + "," + Math.round(seen)
                                    : "\nindex," + year + "," + Math.round(seen / 2))
                    .append(",0.1");
            catches.append('\n').append(year);
            for (int a = 0; a < AGES; a++) {
                long caught =
                        Math.round(numbers[a] * (year % 20 < 10 ? 0.04 : 0.01) * Math.exp(0.1 * random.nextGaussian()));
                catches.append(',').append(caught);
                numbers[a] = (numbers[a] - caught) * Math.exp(-0.25);
            }
            System.arraycopy(numbers, 0, numbers, 1, AGES - 1);
            numbers[0] = 10_000 * Math.exp(0.1 * random.nextGaussian());
        }
        String toml = """
                model = "adapt-vpa"
                max_age = 10
                starts = 2
                fleets.all.catches = "catch.csv"
                surveys = { file = "surveys.csv", q.index = "estimate" }
                stock_recruitment = { first_year = 1801, adult_age = 3 }
                """;
        Map<String, byte[]> tables = Map.of(
                "catch.csv",
                catches.toString().getBytes(StandardCharsets.UTF_8),
                "surveys.csv",
                surveys.toString().getBytes(StandardCharsets.UTF_8));
        return new Subject(ModelSource.ofText(toml).read(tables), new Choices("", Map.of(), Map.of()));
    }

    @Test
    void itsFitIsAMinimumWithTheDenseHessiansStandardErrors() throws NoCovarianceException {
        Fit fit = STOCK.fitted(RunControl.quiet(2));
        assertTrue(fit.covariance().factor() instanceof BandCholesky);
        Refitter at = fit.refitter();
        int n = at.x.length;
        double[] gradient = new double[n];
        double[] hessian = new double[n * n];
        at.hessian(at.x, hessian);
        at.evaluate(at.x, gradient);
        var dense = new Covariance(hessian, new boolean[n]);
        assertEquals(0, dense.standardError(gradient), 1e-5);
        for (String name : List.of("M", "q", "total[1900]")) {
            double[] slope = new double[n];
            STOCK.formulation().catalog().find(name).at(at.workspace, at.x, 1, slope);
            assertEquals(1, fit.covariance().standardError(slope) / dense.standardError(slope), 1e-7, name);
        }
    }

    private static Job profile(String name) {
        return new Job(
                STOCK,
                Commands.named("profile"),
                Arguments.NONE.with(ProfileCommand.OF, List.of(name)),
                Shard.WHOLE,
                RunControl.quiet(2));
    }

    @Test
    void aJobTooLargeForTheHeapIsRefusedWithItsSize() {
        long heap = 4 << 20;
        profile("M").checkHeap(heap);
        String message = assertThrows(
                        InputException.class, () -> profile("total[1900]").checkHeap(heap))
                .getMessage();
        assertTrue(message.contains("needs at least 11 MB") && message.contains("-Xmx22m"), message);
    }
}
