#!/bin/sh
# Stands in for Frama-C: answers with the files in ./replay, and notes its arguments in ./calls.
echo "$*" >>calls
scratch=$(dirname "$1")
for table; do :; done
case " $* " in
  *" -print "*) exit 0 ;;
  *" -wp-skip-fct="* | *" -wp-prop=@lemma "*) echo '[wp] Warning: No goal generated' && exit 0 ;;
esac
sed "s|SCRATCH|$scratch|g" replay/stdout.txt
sed "s|SCRATCH|$scratch|g" replay/properties.csv >"$table"
exit "$(cat replay/exit-status.txt)"
