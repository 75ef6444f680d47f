package mlp.internal.formula;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mlp.internal.spec.SpecException;

/** Splits a formula into tokens, in one spelling whether it came from a paper, NumPy or Julia. */
public final class Lexer {
  enum Type {
    NUMBER,
    NAME,
    SYMBOL,
    END
  }

  record Token(Type type, String text, int offset) {}

  /** Every case reads its formulas several times, and the cases of a sweep have the same ones. */
  private static final Map<String, List<Token>> RECENT = new ConcurrentHashMap<>();

  // Choices that bound it to some megabytes.
  private static final int MOST_KEPT = 256;
  private static final int LONGEST_KEPT = 1024;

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

  /** Syntax from another language or from print, which no valid formula contains. */
  private record Idiom(Pattern pattern, String advice) {
    Idiom(String pattern, String advice) {
      this(Pattern.compile(pattern), advice);
    }
  }

  /** A class of its own, so that the patterns are compiled only when a formula is refused. */
  private static final class Idioms {
    /** Not inside a name or a number. */
    private static final String START = "(?<![\\p{L}\\d_.])";

    static final List<Idiom> ALL =
        List.of(
            new Idiom(
                START + "(?:\\d++\\.?\\d*+|\\.\\d++)f0\\b",
                "the suffix f0 is Julia's Float32; drop it, so that 0.5f0 is 0.5"),
            new Idiom(
                START + "(?:\\d*+\\.\\d*+|1)[fdD][-+]?\\d",
                "write an exponent with e, so that 1f-3 and 1.0d-3 are 1e-3; or write * between"
                    + " factors"),
            new Idiom(
                START + "\\d++_\\d", "write a number without separators, such as 1000 or 1e3"),
            new Idiom(
                "\\b(?:axis|dims?|keepdims?)\\s*+=(?!=)|,\\s*+\\[\\s*+]|\\b(?:sum|mean|prod)\\((?:[^(),]|\\([^()]{0,80}\\)){1,80},\\s*+-?\\d\\s*+\\)",
                "x is one point, not a batch, so drop the axis: write sum(x) or max(x)"),
            new Idiom(
                "[\\[(]\\s*+(?::|\\.\\.\\.)\\s*+,|,\\s*+:\\s*+[\\])]",
                "x is one point, not a batch: x[1] is its first coordinate, and x[d] its last"),
            new Idiom(
                "\\bnorm\\([^(),]{1,80},",
                "norm(x) is the Euclidean norm; write the others as sum(abs(x)) or max(abs(x))"),
            new Idiom(
                "\\b(?:sum|mean|prod|maximum|minimum)\\(\\s*+(?:abs2?|exp|log|sin|cos|sqrt)\\s*+,",
                "apply the function to the vector: write sum(abs2(x)) for sum(abs2, x)"),
            new Idiom(
                "\\sfor\\s++\\S{1,20}\\s*+(?:in\\b|=|∈)",
                "there are no loops, since operators work on every coordinate: write sum(x^2)"),
            new Idiom(
                "->|→|↦|^\\s*+@\\(|^\\s*+lambda\\s++[\\p{L},"
                    + " ]{1,40}:|^\\s*+(?:return|def|function)\\s++[\\p{L}\\d]",
                "give the function's body alone, in terms of t, x, u and du"),
            new Idiom("^\\s*+@\\.", "drop '@.', since operators already work element by element"),
            new Idiom(
                "\\?|(?<=[\\p{L}\\d)\\]])\\s++if\\s", "write a choice as if(condition, a, b)"),
            new Idiom(
                "(?<=[\\p{L}\\d)\\]])\\s++and\\s++[\\p{L}\\d(]",
                "multiply the conditions: (a < b) * (c < d)"),
            new Idiom(
                "(?<=[\\p{L}\\d)\\]])\\s++or\\s++[\\p{L}\\d(]|(?<=[<>][^|]{1,40})\\s\\|\\|?\\s",
                "write 'or' as max(a < b, c < d)"),
            new Idiom("~=", "write != for 'not equal'"),
            new Idiom("//", "write a / b, or floor(a / b) for a whole quotient"),
            new Idiom(
                "\\b(?:length|len|numel|size)\\(|\\.(?:shape|size)\\b",
                "write d for the number of coordinates"),
            new Idiom(
                "\\b(?:[Ff]loat(?:32|64)?|double|single)\\(",
                "drop the conversion, since every number is a double"),
            new Idiom("\\bnorm\\.cdf\\b|Φ\\(", "write normcdf(a)"),
            new Idiom(
                "\\b(?:self|tf|jax|scipy|sp|LinearAlgebra|Statistics|Math)\\.(?=\\p{L})",
                "drop the prefix; a parameter goes by its name in [parameters]"),
            new Idiom("\\.T\\b|\\.'|ᵀ|⊤|[⟨〈]", "write dot(a, b) for a product of vectors"),
            new Idiom(
                "\\.\\.\\.|…",
                "write the formula out in one piece, and a sum over the coordinates as sum(x)"),
            new Idiom(
                "\\b(?:sin|cos|tan|tanh|log|ln)(?:\\^\\d|[²³])\\s*+\\(",
                "put the power after the argument: sin(a)^2"),
            new Idiom(
                "\\)_\\+|\\)_\\{\\+|\\^\\{\\+|₊", "write max(a, 0) for the positive part of a"),
            new Idiom("𝟙|" + START + "1_?\\{", "write an indicator as a comparison: (x[1] > 0)"),
            new Idiom(
                "\\bx_\\{|[ᵢⱼ]",
                "write x[1] for one coordinate; x stands for every x_i, as in sum(x^2)"),
            new Idiom(
                "∇(?:²|\\^2|\\s*+[·⋅])", "second derivatives come from process.sigma, not from f"),
            new Idiom("∇(?:_?x|ₓ)\\s*+u", "write du for the gradient of u"));
  }

  private Lexer() {}

  /** Replaces an error in this text by advice on the first idiom that it holds, if any. */
  static SpecException explain(SpecException error, String key, String text) {
    if (!error.key().equals(key) || error.offset() < 0) {
      return error;
    }
    SpecException best = error;
    int first = text.length();
    for (Idiom idiom : Idioms.ALL) {
      Matcher match = idiom.pattern().matcher(text);
      if (match.find() && match.start() < first) {
        first = match.start();
        int spaces = match.group().length() - match.group().stripLeading().length();
        best = new SpecException(key, first + spaces, idiom.advice());
      }
    }
    return best;
  }

  static List<Token> tokens(String key, String text) {
    List<Token> tokens = RECENT.get(text);
    if (tokens == null) {
      tokens = List.copyOf(split(key, text));
      if (RECENT.size() >= MOST_KEPT) {
        RECENT.clear();
      }
      if (text.length() <= LONGEST_KEPT) {
        RECENT.put(text, tokens);
      }
    }
    return tokens;
  }

  private static List<Token> split(String key, String text) {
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
        throw explain(new SpecException(key, at, advice(text.codePointAt(at))), key, text);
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
    if (isPlainName(text)) {
      return true;
    }
    Matcher match = NAME.matcher(text);
    return match.matches() && match.group(1).isEmpty();
  }

  /** Most names are, and each scope asks about all of its own. */
  private static boolean isPlainName(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
      if (!letter && !(i > 0 && c >= '0' && c <= '9')) {
        return false;
      }
    }
    return !text.isEmpty();
  }

  /** Spells out Greek letters, so that λ and lambda are one name; ∇u is du. */
  public static String canonical(String name) {
    if (isPlainName(name)) {
      return name;
    }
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
          case '|', '‖', '∥', '∣' -> "; write abs(a) for a number, or norm(x) for a vector";
          case '√' -> "; write sqrt(a)";
          case '∑' -> "; write sum(x)";
          case '∏' -> "; write prod(x)";
          case '∂' -> "; write du[1] for the derivative in the first coordinate";
          case '⁺' -> "; write max(a, 0)";
          case '=' -> "; give the right-hand side alone, or compare with ==";
          case '{', '}' -> "; group with ( and )";
          case '\\', '$' -> "; write LaTeX as plain text, such as sin(pi * x[1])";
          case '&' -> "; multiply the conditions: (a < b) * (c < d)";
          case '.' -> "; write a function as sum(x), and a decimal as 0.5";
          case '\'', '′' -> "; write dot(a, b) for a product of vectors";
          case '½', '¼', '¾', '⅓', '⅔' -> "; write a fraction as (1 / 2)";
          case '∧' -> "; write min(a, b)";
          case '∨' -> "; write max(a, b)";
          case '!', '~', '¬' -> "; write 'not' as 1 - (a < b)";
          case '%' -> "; write 5% as 0.05, a remainder as a - b * floor(a / b), and no comment";
          case '#' -> "; put a comment outside the quotation marks";
          case ';' -> "; give one expression, and name its parts in [definitions]";
          default -> "";
        };
  }
}
