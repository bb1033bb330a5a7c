package selfforce.core;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of wall-clock time as Slurm writes them, where 12:00 is twelve minutes. */
public final class WallTime {
  private static final Pattern SLURM =
      Pattern.compile("(?:(\\d{1,4})-)?(\\d{1,7}(?::\\d{1,7}){0,2})");
  private static final Pattern WITH_UNIT = Pattern.compile("(\\d{1,7}(?:\\.\\d+)?)([smhd])");
  private static final long[] UNIT_SECONDS = {86_400, 3600, 60, 1};

  private WallTime() {}

  /**
   * Reads M, M:S, H:M:S, D-H, D-H:M, D-H:M:S, or a number with a unit such as 20s or 1.5h. Zero
   * stands for no limit.
   */
  public static Duration parse(String text) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (word.equals("unlimited") || word.equals("infinite")) {
      return Duration.ZERO;
    }
    Matcher withUnit = WITH_UNIT.matcher(word);
    if (withUnit.matches()) {
      long unit = UNIT_SECONDS["dhms".indexOf(withUnit.group(2))];
      return Duration.ofMillis(
          (long) Math.ceil(1000 * unit * Double.parseDouble(withUnit.group(1))));
    }
    Matcher slurm = SLURM.matcher(word);
    if (!slurm.matches()) {
      throw Failure.badInput(
          "'"
              + text
              + "' is not a time limit: write minutes, M:S, H:M:S, D-H, D-H:M, D-H:M:S,"
              + " or a number with a unit such as 20s or 1.5h");
    }
    String days = slurm.group(1);
    String[] fields = slurm.group(2).split(":", -1);
    int firstUnit = days != null || fields.length == 3 ? 1 : 2;
    long seconds = days == null ? 0 : UNIT_SECONDS[0] * Long.parseLong(days);
    for (int i = 0; i < fields.length; i++) {
      seconds += UNIT_SECONDS[firstUnit + i] * Long.parseLong(fields[i]);
    }
    return Duration.ofSeconds(seconds);
  }

  /** HH:MM:SS or D-HH:MM:SS, neither of which can be misread. */
  public static String format(Duration time) {
    String clock =
        String.format(
            Locale.ROOT,
            "%02d:%02d:%02d",
            time.toHoursPart(),
            time.toMinutesPart(),
            time.toSecondsPart());
    return time.toDays() == 0 ? clock : time.toDays() + "-" + clock;
  }
}
