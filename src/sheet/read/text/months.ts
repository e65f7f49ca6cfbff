/** English, French, German, Spanish, Italian, Portuguese, Dutch, Nordic, Polish and Russian, without accents. */
const MONTHS = [
  "january janvier januar janner enero gennaio janeiro januari stycznia styczen января январь",
  "february fevrier februar febrero febbraio fevereiro februari lutego luty февраля февраль",
  "march mars marz maerz mrz marzo marco maart mrt marts marca marzec марта",
  "april avril abril aprile kwietnia kwiecien апреля апрель",
  "may mai mayo maggio maio mei maj maja мая маи",
  "june juin juni junio giugno junho czerwca czerwiec июня июнь",
  "july juillet juli julio luglio julho lipca lipiec июля июль",
  "august aout agosto augustus augusti sierpnia sierpien августа",
  "september septembre septiembre settembre setembro wrzesnia wrzesien сентября сентябрь",
  "october octobre oktober octubre ottobre outubro pazdziernika октября октябрь",
  "november novembre noviembre novembro listopada ноября ноябрь",
  "december decembre dezember diciembre dicembre dezembro desember grudnia grudzien декабря декабрь",
].map((names) => names.split(" "));

const PASSED_OVER = new Set(
  (
    "st nd rd th er o de del of the den le r г года " +
    "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat sun " +
    "lundi mardi mercredi jeudi vendredi samedi dimanche montag dienstag mittwoch donnerstag freitag samstag sonntag " +
    "lunes martes miercoles jueves viernes sabado domingo"
  ).split(" "),
);

/** The words of normalised text that bear on a date: without accents, weekdays and little words. */
export function dateWords(text: string): string[] {
  const bare = text.normalize("NFD").replace(/\p{M}|º/gu, "");
  return (bare.match(/\p{L}+/gu) ?? []).filter((word) => !PASSED_OVER.has(word));
}

/** 1 to 12 for a month's name, or for three or more letters that begin only one month's. */
export function monthOf(word: string): number | undefined {
  if (word.length < 3) return undefined;
  const months = MONTHS.filter((names) => names.some((name) => name.startsWith(word)));
  return months.length === 1 ? MONTHS.indexOf(months[0]) + 1 : undefined;
}
