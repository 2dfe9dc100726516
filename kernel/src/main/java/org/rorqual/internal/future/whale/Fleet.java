package org.rorqual.internal.future.whale;

/**
 * A fleet that may be given future catches.
 *
 * @param index its place among the stock's fleets
 * @param fromAll in BALEEN II, whether it takes all aged 1 and over, and not the mature alone
 * @param scale the whales that die for each one in its catch
 */
public record Fleet(int index, String name, boolean fromAll, double femaleShare, double scale) {
    /**
     * A fleet as an option names it.
     *
     * @param place the file, line and key
     */
    public record Use(Fleet fleet, double femaleShare, String place) {
        void order(Pod stock, double whales) {
            stock.order(fleet.index, fleet.scale * whales, femaleShare, true);
        }

        /** A rule's limit is of all removals, so the scale does not raise it. */
        void remove(Pod stock, double whales) {
            stock.order(fleet.index, whales, femaleShare, false);
        }
    }
}
