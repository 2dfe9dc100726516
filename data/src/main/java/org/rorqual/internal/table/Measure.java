package org.rorqual.internal.table;

/** What the numbers of a table are, which decides what a unit, a percentage and an empty cell mean in it. */
public enum Measure {
    /** Animals, of which none may be missing. */
    ANIMALS,
    /** Animals in a catch, whose gaps the model deals with. */
    FISH,
    /** A weight or a rate, read as it stands. */
    AMOUNT,
    /** A proportion, which may be given in percent. */
    SHARE,
    /** An index, whose unit has no effect. */
    INDEX;

    /** Takes the key that names the table in a model file. */
    public static Measure ofFishTable(String key) {
        return switch (key) {
            case "catches" -> FISH;
            case "maturity", "landed_share", "f_before_spawning", "m_before_spawning" -> SHARE;
            default -> AMOUNT;
        };
    }

    public boolean isAnimals() {
        return this == ANIMALS || this == FISH;
    }
}
