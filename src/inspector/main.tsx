import { render } from 'preact';
import { App } from './app.js';
import './panel.css';
import './tables.css';
import './drawing.css';

render(<App />, document.body);
