package org.rorqual.internal.stock;

import java.util.List;

/** One abundance estimate with its sampling CV. */
public record Survey(String series, String area, int year, double estimate, double cv) {
    /** How many estimates there are, and over which years. */
    public static String describe(List<Survey> surveys) {
        var years = surveys.stream().mapToInt(Survey::year).summaryStatistics();
        return surveys.size() + " estimates, " + years.getMin() + "-" + years.getMax();
    }

    /** Equal for two sets of the same estimates, in whatever order and series. */
    public static String fingerprint(List<Survey> surveys) {
        return surveys.stream()
                .map(survey -> survey.year + " " + survey.estimate + " " + survey.cv)
                .sorted()
                .toList()
                .toString();
    }
}
