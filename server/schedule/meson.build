server_sources += files('agenda.c', 'schedule.c', 'series.c', 'slot.c', 'timetable.c')
