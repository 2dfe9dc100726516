package org.rorqual.internal.model;

/** Bad input or usage. The message, one line per problem, is written for the user. */
public final class InputException extends IllegalArgumentException implements Message.Raised {
    private static final long serialVersionUID = 1;

    private final String template;

    public InputException(String template) {
        super(Message.plain(template));
        this.template = template;
    }

    public static void require(boolean condition, String message) {
        if (!condition) {
            throw new InputException(message);
        }
    }

    @Override
    public String template() {
        return template;
    }
}
