<text xml:lang="bg">
<p>Тръгнахме от <np type="LocNE">Варна</np> с парахода <np type="OtherNE">Клара</np>.</p>
<p>Капитан <np type="PersNE">Стоян Маринов</np> някога е командвал <np type="OtherNE">Утринна звезда</np>.</p>
<p>Край <np type="LocNE">Созопол</np> задминахме шхуната <np type="OtherNE">Надежда</np>.</p>
<p>Корабът <np type="OtherNE">Анна Мария</np> ще отнесе това писмо в <np type="LocNE">Одеса</np>.</p>
</text>
