package org.rorqual.internal.modelfile;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.modelfile.CatchTable.Cell;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.CatchAtAge;
import org.rorqual.internal.stock.FleetCatch;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData;

/** The catches of a tuned VPA, once their gaps are settled, and what takes the place of a zero. */
final class FishCatches {
    private static final double LEAST_F = 1e-6;

    /** How many times an age's usual numbers the floor of its F must leave room for. */
    private static final double ROOM = 1000;

    final double replacement;

    private final Section root;
    private final TableFiles files;
    private final FishStock stock;
    private final CatchTable table;

    FishCatches(Section root, TableFiles files, FishStock stock) {
        this.root = root;
        this.files = files;
        this.stock = stock;
        replacement = root.number("zero_catch", 1, 0, 1e15);
        table = new CatchTable(stock);
        table.years()
                .forEach(year -> IntStream.rangeClosed(stock.firstAge, stock.caught.lastAge())
                        .forEach(age -> take(year, age)));
        stock.leaveOutCut(stock.caught, "the catches");
        replace(new CatchGaps(root, files, stock, table, replacement).settle());
        for (Cell cell : table.where(
                (year, age) -> at(year, age) == 0 && (year == stock.lastYear() || age >= stock.lastAge() - 1))) {
            root.problems.add(table.place(List.of(cell)) + ": without a catch in " + cell.year() + " at age "
                    + cell.age() + ", F gives no numbers there; set zero_catch above 0");
        }
    }

    /** As it is fitted. */
    double at(int year, int age) {
        return table.at(year, age) > 0 ? table.at(year, age) : replacement;
    }

    /** The last year's numbers are about its catch over F, so the floor of F falls with a catch that is tiny for its age. */
    double leastF(int age) {
        double scaled = at(stock.lastYear(), age) / (ROOM * table.usualNumbers(age));
        return scaled > 0 ? Math.min(LEAST_F, scaled) : LEAST_F;
    }

    /** With 0 for a catch that is missing and was not filled. */
    FleetCatch asData(String fleet) {
        List<AgeGroup> groups =
                table.ages().mapToObj(age -> new AgeGroup(age, age)).toList();
        return new FleetCatch(
                fleet,
                List.of(new CatchAtAge(stock.caught.source(), stock.firstYear, groups, table.counts())),
                List.of(),
                Map.of());
    }

    private void take(int year, int age) {
        Datum cell = stock.caught.at(year, age);
        double value = cell.take();
        if ((value < 0 && !FishData.MISSING.contains(value)) || value > 1e18) {
            root.problems.add(cell.place() + ": a catch cannot be " + (value < 0 ? "negative" : "above 1e18")
                    + ", but that of " + year + " at age " + age + " is " + Text.number(value));
        }
    }

    /** Takes the plain zeros. */
    private void replace(List<Cell> zeros) {
        List<Cell> all = table.where((year, age) -> !(table.at(year, age) > 0));
        if (all.isEmpty()) {
            return;
        }
        files.keepNote(
                stock.caught.source(),
                "the zero or missing catches of " + CatchTable.inWords(all),
                "each becomes zero_catch, " + Text.number(replacement));
        if (root.has("zero_catch")) {
            return;
        }
        double usual = table.usualTotal();
        if (replacement >= Doubt.MATTERS * usual) {
            files.raise(Doubt.refused(
                    table.place(all) + ": there is no catch in " + CatchTable.inWords(all)
                            + ". Each would become zero_catch, 1, which is not small beside a usual year's "
                            + Text.number(usual) + ".",
                    new Way(
                            "For a trace",
                            "zero_catch",
                            BigDecimal.ONE
                                    .scaleByPowerOfTen((int) Math.floor(StrictMath.log10(usual)) - 4)
                                    .toPlainString()),
                    new Way("If 1 is meant", "zero_catch", 1)));
        } else if (!zeros.isEmpty()) {
            files.raise(Doubt.assumed(table.place(zeros) + ": "
                    + (zeros.size() == 1 ? "a catch is zero, and is" : zeros.size() + " catches are zero, and each is")
                    + " taken as zero_catch, 1: " + CatchTable.inWords(zeros) + "."));
        }
    }
}
