package org.rorqual.internal.fishery;

/**
 * The series that follow from N and F. With a weight other than 0, each adds that multiple of its derivatives to the population's.
 *
 * <pre>
 * SSB  = sum N weight maturity exp(-F fBefore - M mBefore)
 * Fbar = the plain mean of F over some ages
 * </pre>
 */
public record Summaries(Fishery fishery, FishPopulation stock) {
    public double numbers(int age, int year, double weight) {
        stock.addByLogN(age, year, weight * stock.n(age, year));
        return stock.n(age, year);
    }

    public double meanF(int first, int last, int year, double weight) {
        double sum = 0;
        for (int a = first; a <= last; a++) {
            sum += stock.f(a, year);
            stock.addByF(a, year, weight / (last - first + 1));
        }
        return sum / (last - first + 1);
    }

    public double biomass(int year, double weight) {
        double[][] weights = fishery.biology().weight();
        double sum = 0;
        for (int a = 0; a < weights.length; a++) {
            sum += weights[a][year] * numbers(a, year, weight * weights[a][year]);
        }
        return sum;
    }

    public double spawningBiomass(int year, double weight) {
        Biology biology = fishery.biology();
        double sum = 0;
        for (int a = 0; a < fishery.ages(); a++) {
            double m = biology.m()[a][year];
            double part = stock.n(a, year)
                    * biology.weight()[a][year]
                    * biology.maturity()[a][year]
                    * Survival.toSpawning(
                            stock.f(a, year),
                            biology.fBefore()[a][year],
                            m * stock.mScale(),
                            biology.mBefore()[a][year]);
            stock.addByLogN(a, year, weight * part);
            stock.addByF(a, year, -weight * part * biology.fBefore()[a][year]);
            stock.addByMScale(-weight * part * m * biology.mBefore()[a][year]);
            sum += part;
        }
        return sum;
    }

    public double catchInWeight(int year) {
        double sum = 0;
        for (int a = 0; a < fishery.ages(); a++) {
            sum += stock.caught(a, year) * fishery.biology().catchWeight()[a][year];
        }
        return sum;
    }
}
