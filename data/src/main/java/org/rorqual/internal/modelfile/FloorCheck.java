package org.rorqual.internal.modelfile;

import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tuned.TunedProblem.Free;
import org.rorqual.internal.stock.AgeTable;

/**
 * Warns where the floor of a last F caps the numbers below those of a usual year. The cap is {@code C exp(M / 2) / floor}. A
 * cohort is at least its catches from that age on, each raised by the natural deaths before it.
 */
record FloorCheck(TableFiles files, FishStock stock, double[][] catches, AgeTable m) {
    void run(Free free, int firstAge) {
        int last = stock.years - 1;
        for (int a = firstAge; a < stock.ages - 1; a++) {
            int age = a;
            double floor = free.least()[free.follows()[a]] * free.multiple()[a];
            double cap = catches[a][last] * StrictMath.exp(m(a, last) / 2) / floor;
            double usual = new Median()
                    .evaluate(IntStream.range(0, last)
                            .mapToDouble(y -> atLeast(age, y))
                            .toArray());
            if (free.follows()[a] == a && cap < usual) {
                files.warn(
                        stock.caught.at(stock.lastYear(), stock.firstAge + a).place() + ": the catch of "
                                + stock.lastYear() + " at age " + (stock.firstAge + a) + ", "
                                + Text.number(catches[a][last])
                                + ", over the floor of its F, " + Text.number(floor) + ", caps the numbers there at "
                                + Text.number(cap) + ". A usual year has at least " + Text.number(usual)
                                + ", so they may come out too low. Lower last_f.least, or raise zero_catch if it stands for that catch.");
            }
        }
    }

    private double m(int a, int y) {
        return m.at(stock.firstYear + y, stock.firstAge + a);
    }

    private double atLeast(int age, int year) {
        double sum = 0;
        double deaths = 0;
        for (int a = age, y = year; a < stock.ages - 1 && y < stock.years; a++, y++) {
            sum += catches[a][y] * StrictMath.exp(deaths + m(a, y) / 2);
            deaths += m(a, y);
        }
        return sum;
    }
}
