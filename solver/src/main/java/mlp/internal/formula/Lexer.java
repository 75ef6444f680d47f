package mlp.internal.formula;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mlp.internal.spec.SpecException;

/** Splits a formula into tokens, in one spelling whether it came from a paper, NumPy or Julia. */
final class Lexer {
  enum Type {
    NUMBER,
    NAME,
    SYMBOL,
    END
  }

  record Token(Type type, String text, int offset) {}

  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+−]?\\d+)?");
  private static final Pattern NAME =
      Pattern.compile(
          "((?:(?:np|numpy|jnp|torch|math|linalg|Base)\\.){0,2})(∇?[\\p{L}_][\\p{L}_0-9₀-₉]*+)");
  private static final Pattern SYMBOL =
      Pattern.compile("\\.?(\\*\\*|<=|>=|==|!=|[-+*/^(<>])|([)\\[\\],:@−–×·⋅∗÷≤≥≠])");
  private static final Pattern SUPERSCRIPT = Pattern.compile("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+");
  private static final Map<String, String> SPELLINGS =
      Map.ofEntries(
          Map.entry("**", "^"),
          Map.entry("−", "-"),
          Map.entry("–", "-"),
          Map.entry("×", "*"),
          Map.entry("·", "*"),
          Map.entry("⋅", "*"),
          Map.entry("∗", "*"),
          Map.entry("÷", "/"),
          Map.entry("≤", "<="),
          Map.entry("≥", ">="),
          Map.entry("≠", "!="));
  private static final List<String> GREEK =
      List.of(
          ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho"
                  + " sigma sigma tau upsilon phi chi psi omega")
              .split(" "));

  private Lexer() {}

  static List<Token> tokens(String key, String text) {
    List<Token> tokens = new ArrayList<>();
    boolean python = false;
    int at = 0;
    while (at < text.length()) {
      char next = text.charAt(at);
      Matcher match = NUMBER.matcher(text).region(at, text.length());
      if (Character.isWhitespace(next)
          || Character.isSpaceChar(next)
          || Character.getType(next) == Character.FORMAT) {
        at++;
        continue;
      } else if (match.lookingAt()) {
        tokens.add(new Token(Type.NUMBER, match.group().replace('−', '-'), at));
      } else if (match.usePattern(NAME).lookingAt()) {
        python |= !match.group(1).isEmpty() && !match.group(1).equals("Base.");
        tokens.add(new Token(Type.NAME, canonical(match.group(2)), at));
      } else if (match.usePattern(SYMBOL).lookingAt()) {
        String symbol = match.group(match.group(1) == null ? 2 : 1);
        tokens.add(new Token(Type.SYMBOL, SPELLINGS.getOrDefault(symbol, symbol), at));
      } else if (match.usePattern(SUPERSCRIPT).lookingAt()) {
        String exponent = Normalizer.normalize(match.group(), Normalizer.Form.NFKC);
        tokens.add(new Token(Type.SYMBOL, "^", at));
        tokens.add(new Token(Type.NUMBER, exponent.replace('−', '-'), at));
      } else {
        throw new SpecException(key, at, advice(text.codePointAt(at)));
      }
      at = match.end();
    }
    if (python) {
      refuseIndices(key, tokens);
    }
    tokens.add(new Token(Type.END, "", text.length()));
    return tokens;
  }

  /** In Python x[1] is the second coordinate; reading it as the first would pass unnoticed. */
  private static void refuseIndices(String key, List<Token> tokens) {
    for (Token token : tokens) {
      if (token.text().equals("[")) {
        throw new SpecException(
            key,
            token.offset(),
            "Python counts from 0, but here x[1] is the first coordinate and x[2:d] includes both"
                + " ends; count from 1, and drop the prefixes such as 'np.' to confirm it");
      }
    }
  }

  static boolean isName(String text) {
    Matcher match = NAME.matcher(text);
    return match.matches() && match.group(1).isEmpty();
  }

  /** Spells out Greek letters, so that λ and lambda are one name; ∇u is du. */
  static String canonical(String name) {
    StringBuilder spelled = new StringBuilder();
    Normalizer.normalize(name, Normalizer.Form.NFKC)
        .codePoints()
        .forEach(
            letter -> {
              if (letter >= 'α' && letter <= 'ω') {
                spelled.append(GREEK.get(letter - 'α'));
              } else {
                spelled.appendCodePoint(letter == '∇' ? 'd' : letter);
              }
            });
    return spelled.toString();
  }

  private static String advice(int character) {
    String shown =
        Character.isISOControl(character)
            ? String.format(Locale.ROOT, "U+%04X", character)
            : "'" + Character.toString(character) + "'";
    return shown
        + " has no meaning here"
        + switch (character) {
          case '|', '‖' -> "; write abs(a) for a number, or norm(x) for a vector";
          case '√' -> "; write sqrt(a)";
          case '∑' -> "; write sum(x)";
          case '∏' -> "; write prod(x)";
          case '∂' -> "; write du[1] for the derivative in the first coordinate";
          case '⁺' -> "; write max(a, 0)";
          case '=' -> "; give the right-hand side alone, or compare with ==";
          case '{', '}' -> "; group with ( and )";
          case '\\' -> "; write LaTeX as plain text, such as sin(pi * x[1])";
          case '&' -> "; multiply the conditions: (a < b) * (c < d)";
          case '.' -> "; write a function as sum(x), and a decimal as 0.5";
          case '\'', '′' -> "; write dot(a, b) for a product of vectors";
          case '½' -> "; write 0.5";
          default -> "";
        };
  }
}
