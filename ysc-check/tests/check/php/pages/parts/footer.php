</main></body></html>
