// @ts-check
// It imports nothing, since the other modules are served only to those who have signed in.

const token = /** @type {HTMLInputElement} */ (document.getElementById('token'));
const problem = /** @type {HTMLElement} */ (document.getElementById('problem'));

document.forms[0].onsubmit = async (event) => {
  event.preventDefault();
  try {
    const response = await fetch('api/session', {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ token: token.value }),
    });
    if (response.ok) {
      location.replace(`./${location.hash}`);
      return;
    }
    problem.textContent = (await response.json()).detail ?? `The service answered ${response.status}.`;
  } catch {
    problem.textContent = 'The service cannot be reached.';
  }
  token.select();
};
