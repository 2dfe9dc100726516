package org.rorqual.internal.modelfile;

import java.math.BigDecimal;
import java.util.List;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.modelfile.CatchTable.Cell;
import org.rorqual.internal.stock.AgeTable;

/** The catches of a tuned VPA, once their gaps are settled, and what takes the place of a zero. */
final class TunedCatches {
    private static final double LEAST_F = 1e-6;

    /** How many times an age's usual numbers the floor of its F must leave room for. */
    private static final double ROOM = 1000;

    final double replacement;
    final FishCatches read;

    private final Section root;
    private final TableFiles files;
    private final FishFile stock;
    private final CatchTable table;

    TunedCatches(Section root, TableFiles files, FishFile stock) {
        this.root = root;
        this.files = files;
        this.stock = stock;
        replacement = root.number("zero_catch", 1, 0, 1e15);
        read = new FishCatches(root, files, stock);
        table = read.table;
        replace(new CatchGaps(root, files, stock, read, replacement).settle());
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

    /** With the gaps that were filled. */
    AgeTable filled() {
        return stock.table(stock.lastYear(), table::at);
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
