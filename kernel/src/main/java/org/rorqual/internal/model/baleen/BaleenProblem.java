package org.rorqual.internal.model.baleen;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.infer.Fitted;
import org.rorqual.internal.model.Survey;

/**
 * A checked BALEEN II problem.
 *
 * @param ogive the share mature by age, from calves to the plus group
 * @param catches by year from {@code firstYear}, then by {@link #FEMALE} or {@link #MALE} plus {@link #FROM_ALL} if they
 *     come from all aged 1 and over and not from the mature
 * @param msyr a fixed MSYR on the mature, or null to estimate it
 * @param relativeSeries the abundance series with an estimated q
 */
public record BaleenProblem(
        int firstYear,
        int endYear,
        double mortality,
        double[] ogive,
        double[][] catches,
        boolean cappedBirths,
        boolean dependsOnAll,
        double msyl,
        @Nullable Double msyr,
        double mostMsyr,
        List<Integer> capacityYears,
        double beta,
        double mostRatio,
        @Nullable RecruitmentSeries recruitment,
        List<Survey> surveys,
        Set<String> relativeSeries,
        double cvAdd) {
    public static final int FEMALE = 0;
    public static final int MALE = 1;
    public static final int FROM_ALL = 2;

    /**
     * Numbers at one age, summed over the years from {@code halfWidth} before each listed year to as many after it.
     *
     * @param source a fitted model that the numbers and M came from, and whose bootstrap redraws them
     */
    public record RecruitmentSeries(
            int age,
            int halfWidth,
            int[] years,
            double[] numbers,
            @Nullable Fitted source) {}

    int years() {
        return endYear - firstYear + 1;
    }

    /** The logistic ogive: nothing mature below {@code firstAge}, everything in the plus group. */
    public static double[] ogive(double age50, double age95, int firstAge, int plusGroup) {
        return IntStream.rangeClosed(0, plusGroup)
                .mapToDouble(age -> age < firstAge
                        ? 0
                        : age == plusGroup ? 1 : 1 / (1 + StrictMath.pow(19, (age50 - age) / (age95 - age50))))
                .toArray();
    }
}
